package org.neuroengine.speech.internal.data;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The one rule that turns a transcript into words. */
public final class Transcript {
    /** A word that the vocabulary lacks. */
    public static final String UNKNOWN = "<OOV>";

    private static final Pattern WORD = Pattern.compile("<oov>|[\\p{L}\\p{M}\\p{N}]++(?:['-][\\p{L}\\p{M}\\p{N}]++)*+");

    private Transcript() {}

    /**
     * Runs of letters and digits, in lower case and Unicode's NFKC form, with the apostrophes and hyphens inside them.
     * Accents stay, since they tell words apart.
     */
    public static List<String> words(String text) {
        String plain = text.replaceAll("[’‘ʼ`´]", "'").replaceAll("[‐‑]", "-").replaceAll("\\p{Cf}", "");
        return WORD.matcher(Normalizer.normalize(plain, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT))
                .results()
                .map(word -> word.group().equals("<oov>") ? UNKNOWN : word.group())
                .toList();
    }
}
