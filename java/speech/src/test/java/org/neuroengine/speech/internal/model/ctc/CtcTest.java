package org.neuroengine.speech.internal.model.ctc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.neuroengine.speech.Decoder;
import org.neuroengine.speech.SpeechStream;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.model.language.NGrams;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.store.RunFolder;

class CtcTest extends Workbench {
    @Test
    void aWideBeamEqualsSummingEveryAlignment() {
        List<String> words = List.of("a", "ab", "bb");
        Spelling spelling = Spelling.of(words.stream(), Map.of());
        NGrams language = NGrams.estimate(List.of(List.of("a", "bb"), List.of("ab")), words);
        Recipe.Decoding settings = recipe(
                        "ctc", "beam_width=5000", "best=4", "lm_weight=0.7", "word_bonus=0.4", "blank_penalty=0.3")
                .decoding();
        for (int seed = 0; seed < 5; seed++) {
            Random random = new Random(seed);
            float[][] scores = new float[7][4];
            Stream.of(scores)
                    .forEach(frame ->
                            IntStream.range(0, 4).forEach(k -> frame[k] = (float) (2 * random.nextGaussian())));
            PrefixSearch search = new PrefixSearch(Lexicon.of(words.stream(), spelling, language), language, settings);
            Stream.of(scores).forEach(search::advance);

            List<Guess> expected = everyAlignment(scores).entrySet().stream()
                    .filter(sum -> words.containsAll(sum.getKey()))
                    .map(sum -> new Guess(
                            sum.getKey(),
                            Math.log(sum.getValue())
                                    + 0.4 * sum.getKey().size()
                                    + 0.7 * logProbability(language, sum.getKey())))
                    .sorted(Comparator.comparingDouble(guess -> -guess.score()))
                    .limit(4)
                    .toList();
            assertThat(search.finish())
                    .usingRecursiveComparison()
                    .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-5, Double.class)
                    .isEqualTo(expected);
        }
    }

    private static Map<List<String>, Double> everyAlignment(float[][] scores) {
        Map<List<String>, Double> sums = new HashMap<>();
        for (int path = 0; path < 1 << 2 * scores.length; path++) {
            StringBuilder tokens = new StringBuilder();
            double score = 0;
            for (int t = 0; t < scores.length; t++) {
                int token = path >> 2 * t & 3;
                tokens.append("- ab".charAt(token));
                score += scores[t][token] - (token == 0 ? 0.3 : 0);
            }
            String text = tokens.toString().replaceAll("(.)\\1+", "$1").replace("-", "");
            sums.merge(text.isEmpty() ? List.of() : List.of(text.split(" ", -1)), Math.exp(score), Double::sum);
        }
        return sums;
    }

    private static double logProbability(NGrams language, List<String> words) {
        int[] ids = language.ids(Stream.of(List.of(NGrams.START), words, List.of(NGrams.END))
                .flatMap(List::stream)
                .toList());
        return IntStream.range(1, ids.length)
                .mapToDouble(i -> language.logProbability(Arrays.copyOf(ids, i), ids[i]))
                .sum();
    }

    @Test
    void aStreamGivesTheOfflineTextInAnyChunksAndNeverLooksAhead() {
        Path data = participant("a", 1, "4x4", 4);
        RunFolder run = train(
                "run",
                recipe(
                        "ctc",
                        "hidden=48",
                        "filters=24",
                        "layers=1",
                        "epochs=60",
                        "batch_size=4",
                        "learning_rate=0.01",
                        "warmup_updates=0"),
                data,
                context);
        float[] samples = Arrays.copyOf(values(data.resolve("block-1.npy")), 16 * 4000);
        try (Decoder decoder = Decoder.load(run.path(), device)) {
            String offline = decoder.decode(samples, decoder.channels(), 500);
            assertThat(offline).contains(" ");
            Map<Integer, String> partials = new HashMap<>();
            for (int chunk : new int[] {1, 10, 37, 1000, 4000}) {
                SpeechStream stream = decoder.stream(decoder.channels(), 500);
                List<String> said = new ArrayList<>();
                for (int at = 0; at < 4000; at += chunk) {
                    int end = Math.min(4000, at + chunk);
                    said.addAll(stream.push(Arrays.copyOfRange(samples, 16 * at, 16 * end)));
                    assertThat(partials.computeIfAbsent(end, key -> stream.partial()))
                            .isEqualTo(stream.partial());
                }
                said.add(stream.finish());
                assertThat(String.join(" ", said).strip()).isEqualTo(offline);
            }
        }
    }

    @Test
    void aTargetThatCannotFitAndAWordThatCannotBeSpeltAreNamedUpFront() {
        Path data = participant("a", 1, "2x2", 2);
        assertThatThrownBy(() -> train("slow", recipe("ctc", "frame_rate=5"), data, context))
                .hasMessageContainingAll("line 2", "needs", "frame_rate");
        Recipe phonemes =
                recipe("ctc").with("lexicon", text("dict", "the DH AH\n").toString());
        assertThatThrownBy(() -> train("spelt", phonemes, data, context))
                .hasMessageContainingAll("line 2", "cannot spell");
    }
}
