package org.neuroengine.speech.internal.model.language;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.data.Transcript;
import org.neuroengine.speech.internal.support.store.Digest;

/**
 * The tokens that a CTC model emits, and how words are made of them.
 *
 * @param tokens the blank, the gap between words, and then characters or phonemes
 * @param pronunciations each a list of phonemes with spaces; none if the tokens are characters
 */
public record Spelling(List<String> tokens, Map<String, List<String>> pronunciations) {
    public static final int BLANK = 0;
    public static final int GAP = 1;

    private static final Pattern COMMENT = Pattern.compile("^(;;;|#).*|\\s#.*");
    private static final Pattern SPACES = Pattern.compile("\\h+");
    private static final Pattern VARIANT = Pattern.compile("\\(\\d+\\)$");
    private static final Pattern STRESS = Pattern.compile("(?<=\\p{L})[012]\\b");

    /** Of the tokens that some words have. */
    public static Spelling of(Stream<String> words, Map<String, List<String>> pronunciations) {
        Spelling bare = new Spelling(List.of(), pronunciations);
        return new Spelling(
                Stream.concat(
                                Stream.of("<blank>", "|"),
                                words.distinct()
                                        .flatMap(word -> bare.units(word).stream())
                                        .flatMap(List::stream)
                                        .sorted())
                        .distinct()
                        .toList(),
                pronunciations);
    }

    /** CMUdict's format, gzipped or not: a word, perhaps with (2), and its phonemes. Stress marks are dropped. */
    public static Map<String, List<String>> readLexicon(Path file) {
        Map<String, List<String>> lexicon = new TreeMap<>();
        Map<String, List<String>> abbreviations = new TreeMap<>();
        List<String> lines = PackedText.read(file).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String line =
                    TextFile.trim(COMMENT.matcher(TextFile.trim(lines.get(i))).replaceFirst(""));
            String[] fields = SPACES.split(line, 2);
            if (fields.length < 2 && !line.isEmpty()) {
                throw new BadInputException("%s, line %d: %s has no phonemes.", file, i + 1, line);
            }
            String entry = VARIANT.matcher(fields[0]).replaceFirst("");
            List<String> word = Transcript.words(entry);
            if (word.size() == 1 && Character.isLetterOrDigit(fields[0].charAt(0))) {
                String unstressed = STRESS.matcher(fields[1]).replaceAll("");
                String sounds = SPACES.matcher(unstressed).replaceAll(" ");
                Map<String, List<String>> entries = entry.endsWith(".") ? abbreviations : lexicon;
                List<String> ways = entries.computeIfAbsent(word.get(0), key -> new ArrayList<>(1));
                if (!ways.contains(sounds)) {
                    ways.add(sounds);
                }
            }
        }
        abbreviations.forEach(lexicon::putIfAbsent); // "mr." serves for "mr", but "in." does not for "in"
        if (lexicon.isEmpty()) {
            throw new BadInputException("%s: there are no pronunciations in it.", file);
        }
        return lexicon;
    }

    /** The tokens of each way to say a word that needs no token but these. */
    public List<int[]> ways(String word) {
        List<int[]> ways = new ArrayList<>();
        for (List<String> units : units(word)) {
            int[] encoded = encode(units);
            if (IntStream.of(encoded).allMatch(token -> token > GAP)) {
                ways.add(encoded);
            }
        }
        return ways;
    }

    /** Tells whether two spellings are the same. */
    String digest() {
        Digest digest = new Digest().add(String.join(" ", tokens));
        pronunciations.forEach((word, ways) -> ways.forEach(digest.add(word)::add));
        return digest.hex();
    }

    /** Each way to say a word; none if the lexicon lacks it. */
    public List<List<String>> units(String word) {
        return pronunciations.isEmpty()
                ? List.of(word.codePoints().mapToObj(Character::toString).toList())
                : pronunciations.getOrDefault(word, List.of()).stream()
                        .map(sounds -> List.of(sounds.split(" ")))
                        .toList();
    }

    /** The first way to say each word, with gaps between. A word that the lexicon lacks stands for itself. */
    public List<String> spell(List<String> words) {
        return words.stream()
                .flatMap(word -> Stream.concat(
                        Stream.of(tokens.get(GAP)), units(word).stream().findFirst().orElse(List.of(word)).stream()))
                .skip(1)
                .toList();
    }

    /** -1 for a unit that is no token. */
    public int[] encode(List<String> units) {
        return units.stream().mapToInt(tokens::indexOf).toArray();
    }
}
