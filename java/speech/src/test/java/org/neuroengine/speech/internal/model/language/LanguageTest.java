package org.neuroengine.speech.internal.model.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.formats.BadInputException;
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

    private static double score(NGrams model, String text) {
        List<String> words = List.of(text.split(" "));
        return model.logProbability(
                model.ids(words.subList(0, words.size() - 1)), model.id(words.get(words.size() - 1)));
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
            assertThat(score(NGrams.read(file, List.of()), text) / Math.log(10)).isCloseTo(tenBased, within(1e-6));
        }
    }

    @Test
    void aDamagedModelIsRefused() {
        assertThatThrownBy(() -> NGrams.read(text("a", ARPA.replace("-0.35 a b -0.05", "-0.35 a")), List.of()))
                .hasMessageContaining("line 15");
        assertThatThrownBy(() -> NGrams.read(text("b", ARPA.substring(0, ARPA.indexOf("\\3"))), List.of()))
                .isInstanceOf(BadInputException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"<s>", "<s> the", "the cat", "dog dog", "bird"})
    void anEstimatedModelIsADistributionInEveryContext(String history) {
        NGrams model = NGrams.read(text("text", "The cat sat.\nThe dog sat!\nthe cat ran\n"), List.of("bird"));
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
}
