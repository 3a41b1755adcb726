package org.neuroengine.speech.internal.model.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.SharedData;
import org.neuroengine.speech.internal.Workbench;

class LanguageTest extends Workbench {
    private static final String ARPA = """
            \\data\\
            ngram 1=5
            ngram 2=3
            ngram 3=1

            \\1-grams:
            -99 <s> -0.5
            -0.7 </s>
            -0.6 A -0.3
            -0.8 b -0.2
            -2 <unk>

            \\2-grams:
            -0.25 <s> a -0.1
            -0.35 a b -0.05
            -0.45 b </s>

            \\3-grams:
            -0.15 <s> a b

            \\end\\
            """;

    private static final Spelling LETTERS = Spelling.of(Stream.of("abcdefghijklmnopqrstuvwxyz"), Map.of());

    private NGrams read(Path file, String... known) {
        return Language.read(file, List.of(List.of(known)), LETTERS, context).model();
    }

    private static int[] stateAfter(NGrams model, List<String> words) {
        int[] state = new int[model.stateSize()];
        Arrays.fill(state, -1);
        words.forEach(word -> model.advance(state, 0, model.id(word), 0));
        return state;
    }

    /** Of the last word. */
    private static double score(NGrams model, String text) {
        List<String> words = List.of(text.split(" "));
        int last = words.size() - 1;
        return model.advance(stateAfter(model, words.subList(0, last)), 0, model.id(words.get(last)), 0);
    }

    @ParameterizedTest
    @CsvSource({
        "<s> a b, -0.15",
        "b a b, -0.35",
        "a b </s>, -0.5",
        "<s> a a, -1.0",
        "a b a, -0.85",
        "b b a, -0.8",
        "<s> b, -1.3",
        "<s> a zebra, -2.4"
    })
    void scoresBackOffAsWorkedOutByHand(String text, double tenBased) throws IOException {
        Path zipped = folder.resolve("model.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(zipped))) {
            out.write(ARPA.getBytes(StandardCharsets.UTF_8));
        }
        for (Path file : List.of(zipped, text("model.arpa", ARPA.replace("\n", "\r\n")))) {
            assertThat(score(read(file), text) / Math.log(10)).isCloseTo(tenBased, within(1e-6));
        }
    }

    @Test
    void aModelWithoutItsFirstLineIsNotTakenForText() {
        assertThatThrownBy(() -> read(text("a", ARPA.replace("\\data\\", "")))).hasMessageContaining("ARPA's headings");
        assertThatThrownBy(() -> read(folder)).hasMessageContaining("must be a file");
        read(text("b", "a b"));
        assertThat(notices).anyMatch(notice -> notice.contains("b is not ARPA"));
    }

    @Test
    void gzipsChecksumIsRead() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write((ARPA + "\n".repeat(200_000)).getBytes(StandardCharsets.UTF_8));
        }
        byte[] zipped = bytes.toByteArray();
        zipped[zipped.length - 8] ^= 1;
        Path file = Files.write(folder.resolve("model.gz"), zipped);
        assertThatThrownBy(() -> read(file)).isInstanceOf(BadInputException.class);
    }

    @Test
    void missingMarkersAreNotUnknownWordsAndAnEmptyOrderKeepsItsBackOffs() {
        String bare = "\\data\\\nngram 1=2\nngram 2=1\nngram 3=0\n\\1-grams:\n-1 a -0.25\n-2 <unk> -3\n"
                + "\\2-grams:\n-0.5 a a -0.125\n\\3-grams:\n\\end\\\n";
        assertThat(read(text("a", bare)).logProbability(List.of("a", "a", "a")) / Math.log(10))
                .isCloseTo(-1 - 0.5 - 0.125 - 0.5, within(1e-6));
    }

    @Test
    void wordsThatDifferOnlyInCaseAreCounted() {
        read(text("a", ARPA));
        assertThat(notices).noneMatch(notice -> notice.contains("only in case"));
        read(text("b", ARPA.replace("-2 <unk>", "-2 B")));
        assertThat(notices).anyMatch(notice -> notice.contains("1 words that differ from others only in case"));
    }

    @Test
    void anAbbreviationServesOnlyForAWordWithNoEntry() {
        assertThat(Spelling.readLexicon(text("dict", "in. IH N CH\nin IH N\nmr. M IH S T ER\n")))
                .isEqualTo(Map.of("in", List.of("IH N"), "mr", List.of("M IH S T ER")));
    }

    @Test
    void aDamagedModelIsRefused() {
        assertThatThrownBy(() -> read(text("a", ARPA.replace("-0.35 a b -0.05", "-0.35 a"))))
                .hasMessageContaining("line 15");
        assertThatThrownBy(() -> read(text("b", ARPA.substring(0, ARPA.indexOf("\\3")))))
                .isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> read(text("c", ARPA.replace("ngram 3=1", "")))).hasMessageContaining("line 18");
        assertThatThrownBy(() -> read(text("d", ARPA.replace("2=3", "2=4")))).hasMessageContaining("+1 n-grams");
        assertThatThrownBy(() -> read(text("e", ARPA.replace("-0.8", "-0.8.1"))))
                .hasMessageContaining("line 10");
    }

    /** Such models lack contexts and unigrams, list n-grams twice and in no order, and have back-off weights above 0. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void aRandomModelScoresAsBackingOffIsDefined(int order) {
        Random random = new Random(order);
        Map<List<String>, double[]> grams = new HashMap<>();
        StringBuilder header = new StringBuilder("\\data\\\n");
        StringBuilder body = new StringBuilder();
        for (int n = 1; n <= order; n++) {
            header.append("ngram " + n + "=" + 4 * n * n * n + "\n");
            body.append("\\" + n + "-grams:\n");
            for (int i = 0; i < 4 * n * n * n; i++) {
                List<String> gram = randomWords(n, random);
                double[] values = {-3 * random.nextDouble(), random.nextInt(3) * (random.nextInt(9) - 6) / 8.0};
                grams.merge(gram, values, (a, b) -> a[0] >= b[0] ? a : b);
                body.append(values[0] + "\t" + String.join(" ", gram) + "\t" + values[1] + "\n");
            }
        }
        NGrams model = read(text("random.arpa", header + body.toString() + "\\end\\\n"));

        Map<Long, int[]> states = new HashMap<>();
        for (int i = 0; i < 1000; i++) {
            List<String> words = randomWords(1 + random.nextInt(order + 2), random);
            double expected = backedOff(grams, words.subList(Math.max(0, words.size() - order), words.size()));
            assertThat(score(model, String.join(" ", words)))
                    .isCloseTo(expected, within(1e-5))
                    .isLessThanOrEqualTo(model.ceiling());
            int[] state = stateAfter(model, words);
            assertThat(states.computeIfAbsent(model.name(state, 0), name -> state))
                    .isEqualTo(state);
        }
    }

    private static List<String> randomWords(int count, Random random) {
        return random.ints(count, 'a', 'f').mapToObj(Character::toString).toList();
    }

    private static double backedOff(Map<List<String>, double[]> grams, List<String> words) {
        if (grams.containsKey(words)) {
            return Math.log(10) * grams.get(words)[0];
        }
        if (words.size() == 1) {
            return NGrams.UNSEEN;
        }
        double backOff = grams.getOrDefault(words.subList(0, words.size() - 1), new double[2])[1];
        return Math.log(10) * backOff + backedOff(grams, words.subList(1, words.size()));
    }

    @Test
    void sentencesThatEndAlikeShareAState() {
        NGrams model = read(text("model.arpa", ARPA));
        long afterAb = model.name(stateAfter(model, List.of("<s>", "a", "b")), 0);
        assertThat(model.name(stateAfter(model, List.of("b", "a", "b")), 0)).isEqualTo(afterAb);
        assertThat(model.name(stateAfter(model, List.of("b", "b")), 0))
                .isEqualTo(model.name(stateAfter(model, List.of("<s>", "b")), 0))
                .isNotEqualTo(afterAb);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 1000, 1001, 40_000})
    void rowsAreSortedStablyThroughRunsOnDisk(int count) {
        Random random = new Random(count);
        List<int[]> rows = new ArrayList<>();
        List<int[]> sorted = new ArrayList<>();
        try (Scratch scratch = new Scratch(folder)) {
            RowSorter sorter = new RowSorter(2, 3, 1000, scratch.spool());
            for (int i = 0; i < count; i++) {
                rows.add(new int[] {random.nextInt(50), random.nextInt(300), i});
                sorter.add(rows.get(i));
            }
            sorter.drain(row -> sorted.add(row.clone()));
        }
        rows.sort(Arrays::compare);
        assertThat(Arrays.deepEquals(sorted.toArray(), rows.toArray())).isTrue();
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"<s>", "<s> the", "the cat", "dog dog", "bird"})
    void anEstimatedModelIsADistributionInEveryContext(String history) {
        NGrams model = read(text("text", "The cat sat.\nThe dog sat!\nthe cat ran\n"), "bird");
        assertThat(Stream.of("the", "cat", "sat", "dog", "ran", "bird", "</s>")
                        .mapToDouble(word -> Math.exp(score(model, history + " " + word)))
                        .sum())
                .isCloseTo(1, within(1e-6));
        assertThat(score(model, "<s> the cat")).isGreaterThan(score(model, "<s> the dog"));
    }

    @Test
    void cmudictKeepsVariantsAndDropsStress() {
        assertThat(Spelling.readLexicon(
                        text("dict", ";;; a comment\nREAD  R IY1 D\nread(2) R EH1 D # past\n!POINT  P OY1\n")))
                .isEqualTo(Map.of("read", List.of("R IY D", "R EH D")));
    }

    @Test
    void theRealCmudictLoadsAsItIs() {
        Map<String, List<String>> lexicon = Spelling.readLexicon(SharedData.path("cmudict/cmudict.dict.gz"));
        assertThat(lexicon.size()).isGreaterThan(120_000);
        assertThat(lexicon.get("a")).containsExactly("AH", "EY");
        assertThat(lexicon.get("d'artagnan")).containsExactly("D AH R T AE NG Y AH N");
        assertThat(Spelling.of(lexicon.keySet().stream(), lexicon).tokens()).hasSize(41);
    }
}
