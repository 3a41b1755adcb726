package org.neuroengine.speech.internal.model.encoderdecoder;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.data.Transcript;

/** The tokens that a decoder can emit, by number. */
public final class Vocabulary {
    static final int PAD = 0;
    /** Ends a sentence, and is the decoder's first input. */
    static final int END = 1;

    static final int UNKNOWN = 2;

    private final List<String> tokens;
    private final Map<String, Integer> ids = new HashMap<>();

    /** The tokens as {@link #tokens} gave them. */
    public Vocabulary(List<String> tokens) {
        this.tokens = List.copyOf(tokens);
        tokens.forEach(token -> ids.put(token, ids.size()));
    }

    /** The three special tokens, then the words in sorted order. */
    public static Vocabulary of(Stream<String> words) {
        return new Vocabulary(Stream.concat(Stream.of("<pad>", "<EOS>", Transcript.UNKNOWN), words.sorted())
                .distinct()
                .toList());
    }

    /** Any text file of words. Those of Makin's code, with their special tokens and underscores, work too. */
    static Vocabulary read(Path file) {
        return of(Transcript.words(TextFile.read(file).replaceAll("<pad>|<EOS>", " ")).stream());
    }

    public List<String> tokens() {
        return tokens;
    }

    /** Between two end tokens: the decoder reads all but the last, and predicts all but the first. */
    static int[] framed(int[] words) {
        int[] tokens = new int[words.length + 2];
        Arrays.fill(tokens, END);
        System.arraycopy(words, 0, tokens, 1, words.length);
        return tokens;
    }

    /** With the unknown token for each word that it lacks. */
    List<String> known(List<String> words) {
        return decode(encode(words));
    }

    int[] encode(List<String> words) {
        return words.stream().mapToInt(word -> ids.getOrDefault(word, UNKNOWN)).toArray();
    }

    List<String> decode(int[] encoded) {
        return Arrays.stream(encoded).mapToObj(tokens::get).toList();
    }
}
