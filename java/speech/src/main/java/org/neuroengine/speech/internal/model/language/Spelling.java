package org.neuroengine.speech.internal.model.language;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.data.Transcript;

/**
 * The tokens that a CTC model emits, and how words are made of them.
 *
 * @param tokens the blank, the gap between words, and then characters or phonemes
 * @param pronunciations each a list of phonemes with spaces; none if the tokens are characters
 */
public record Spelling(List<String> tokens, Map<String, List<String>> pronunciations) {
    public static final int BLANK = 0;
    public static final int GAP = 1;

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

    /** CMUdict's format: a word, perhaps with (2), and its phonemes. Stress marks are dropped. */
    public static Map<String, List<String>> readLexicon(Path file) {
        Map<String, List<String>> lexicon = new TreeMap<>();
        List<String> lines = TextFile.read(file).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String line = TextFile.trim(lines.get(i).replaceFirst("^\\s*(;;;|#).*|\\s#.*", ""));
            String[] fields = line.split("\\h+", 2);
            if (fields.length < 2 && !line.isEmpty()) {
                throw new BadInputException("%s, line %d: %s has no phonemes.", file, i + 1, line);
            }
            List<String> word = Transcript.words(fields[0].replaceFirst("\\(\\d+\\)$", ""));
            if (word.size() == 1 && Character.isLetterOrDigit(fields[0].charAt(0))) {
                String sounds = fields[1].replaceAll("(?<=\\p{L})[012]\\b", "").replaceAll("\\h+", " ");
                lexicon.merge(
                        word.get(0),
                        List.of(sounds),
                        (a, b) ->
                                Stream.concat(a.stream(), b.stream()).distinct().toList());
            }
        }
        if (lexicon.isEmpty()) {
            throw new BadInputException("%s: there are no pronunciations in it.", file);
        }
        return lexicon;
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
