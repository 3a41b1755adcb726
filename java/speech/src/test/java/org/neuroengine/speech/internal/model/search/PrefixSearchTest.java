package org.neuroengine.speech.internal.model.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.model.language.Language;
import org.neuroengine.speech.internal.model.language.Lexicon;
import org.neuroengine.speech.internal.model.language.NGrams;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.recipe.Recipe;

class PrefixSearchTest extends Workbench {
    /** Two words that sound alike, one that is said in two ways, one that begins another, and a doubled phoneme. */
    private static final Map<String, List<String>> SOUNDS =
            Map.of("a", List.of("A"), "eh", List.of("A"), "ab", List.of("A B", "B A"), "bb", List.of("B B"));

    private static final Spelling SPELLING = Spelling.of(SOUNDS.keySet().stream(), SOUNDS);
    private static final Language LANGUAGE = Language.of(
            List.of(List.of("a", "bb"), List.of("ab"), List.of("eh", "a", "ab"), List.of("ab", "a", "a")), SPELLING);
    private static final String TOKENS = "- AB";

    private static Recipe.Decoding settings(int width, int best, boolean merge) {
        return recipe(
                        "ctc",
                        "beam_width=" + width,
                        "best=" + best,
                        "merge_states=" + merge,
                        "lm_weight=0.7",
                        "word_bonus=0.4",
                        "blank_penalty=0.3")
                .decoding();
    }

    private static List<float[]> frames(int count, long seed) {
        Random random = new Random(seed);
        List<float[]> frames = new ArrayList<>();
        for (int t = 0; t < count; t++) {
            frames.add(new float[TOKENS.length()]);
            for (int token = 0; token < TOKENS.length(); token++) {
                frames.get(t)[token] = (float) (2 * random.nextGaussian());
            }
        }
        return frames;
    }

    private static List<Guess> search(List<float[]> frames, Recipe.Decoding settings) {
        PrefixSearch search = new PrefixSearch(LANGUAGE, settings);
        frames.forEach(search::advance);
        return search.finish();
    }

    private static double language(List<String> sentence) {
        return 0.4 * sentence.size() + 0.7 * LANGUAGE.model().logProbability(sentence);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWideBeamEqualsSummingEveryAlignment(boolean merge) {
        PrefixSearch search = new PrefixSearch(LANGUAGE, settings(5000, 1000, merge));
        for (int length = 0; length <= 7; length++) {
            List<float[]> frames = frames(length, length);
            Map<List<String>, Double> sums = everyAlignment(frames);
            frames.forEach(search::advance);
            List<Guess> guesses = search.finish();

            assertThat(guesses).extracting(Guess::words).containsExactlyInAnyOrderElementsOf(sums.keySet());
            assertThat(guesses).extracting(guess -> -guess.score()).isSorted();
            for (Guess guess : guesses) {
                double alignments = Math.log(sums.get(guess.words()));
                assertThat(guess.score()).isCloseTo(alignments + language(guess.words()), within(1e-9));
                assertThat(new Alignments(guess.words(), SPELLING).logProbability(frames, 0.3))
                        .isCloseTo(alignments, within(1e-9));
            }
            assertThat(search(frames, settings(5000, 1, merge))).containsExactly(guesses.get(0));
        }
    }

    private static Map<List<String>, Double> everyAlignment(List<float[]> frames) {
        Map<String, Double> texts = new HashMap<>();
        for (int path = 0; path < 1 << 2 * frames.size(); path++) {
            StringBuilder tokens = new StringBuilder();
            double score = 0;
            for (int t = 0; t < frames.size(); t++) {
                int token = path >> 2 * t & 3;
                tokens.append(TOKENS.charAt(token));
                score += frames.get(t)[token] - (token == Spelling.BLANK ? 0.3 : 0);
            }
            texts.merge(tokens.toString().replaceAll("(.)\\1+", "$1").replace("-", ""), Math.exp(score), Double::sum);
        }
        Map<List<String>, Double> sums = new HashMap<>();
        texts.forEach((text, sum) -> readings(text).forEach(sentence -> sums.merge(sentence, sum, Double::sum)));
        return sums;
    }

    /** The sentences that sound like a text. */
    private static List<List<String>> readings(String text) {
        List<List<String>> sentences = List.of(List.of());
        for (String sounds : text.isEmpty() ? new String[0] : text.split(" ", -1)) {
            List<List<String>> longer = new ArrayList<>();
            for (List<String> sentence : sentences) {
                wordsOf(sounds).forEach(word -> longer.add(then(sentence, word)));
            }
            sentences = longer;
        }
        return sentences;
    }

    private static List<String> wordsOf(String sounds) {
        String spaced = String.join(" ", sounds.split(""));
        return SOUNDS.keySet().stream()
                .filter(word -> SOUNDS.get(word).contains(spaced))
                .toList();
    }

    private static List<String> then(List<String> sentence, String word) {
        return Stream.concat(sentence.stream(), Stream.of(word)).toList();
    }

    @Test
    void aSentenceThatCannotBeSpeltOrDoesNotFitHasNoAlignment() {
        assertThat(new Alignments(List.of("a", "zebra", "a"), SPELLING).logProbability(frames(9, 0), 0))
                .isEqualTo(LogSum.NEVER);
        assertThat(new Alignments(List.of("bb"), SPELLING).logProbability(frames(2, 0), 0))
                .isEqualTo(LogSum.NEVER);
    }

    /** Long enough for the histories to be swept many times. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 40})
    void aNarrowBeamEqualsTryingEveryContinuation(int width) {
        for (int seed = 0; seed < 3; seed++) {
            List<float[]> frames = frames(120, seed);
            Guess found = search(frames, settings(width, 1, false)).get(0);
            assertThat(found.score()).isCloseTo(new PlainSearch(width).bestScore(frames), within(1e-8));
        }
    }

    /** The search without its floor, its arrays or its sweeps. Probabilities are not logarithms here. */
    private static final class PlainSearch {
        private final Lexicon lexicon = LANGUAGE.lexicon();
        private final int width;
        private Map<Prefix, double[]> beam = Map.of(new Prefix(List.of(), Lexicon.ROOT), new double[] {1, 0});

        private record Prefix(List<String> words, int node) {}

        PlainSearch(int width) {
            this.width = width;
        }

        double bestScore(List<float[]> frames) {
            frames.forEach(this::advance);
            Map<List<String>, Double> ended = new HashMap<>();
            beam.forEach((prefix, sums) ->
                    finished(prefix).forEach(words -> ended.merge(words, sums[0] + sums[1], Double::sum)));
            if (ended.isEmpty()) {
                Map.Entry<Prefix, double[]> best = beam.entrySet().iterator().next();
                ended.put(best.getKey().words(), best.getValue()[0] + best.getValue()[1]);
            }
            ended.replaceAll((words, sum) -> Math.log(sum) + language(words));
            return Collections.max(ended.values());
        }

        private List<List<String>> finished(Prefix prefix) {
            return IntStream.range(lexicon.firstEnding(prefix.node()), lexicon.firstEnding(prefix.node() + 1))
                    .mapToObj(ending -> then(prefix.words(), lexicon.text(lexicon.word(ending))))
                    .toList();
        }

        private void advance(float[] scores) {
            Map<Prefix, double[]> next = new HashMap<>();
            BiConsumer<Prefix, Double> emit =
                    (prefix, before) -> next.computeIfAbsent(prefix, key -> new double[2])[1] +=
                            before * Math.exp(scores[lexicon.token(prefix.node())]);
            beam.forEach((prefix, sums) -> {
                double total = sums[0] + sums[1];
                emit.accept(prefix, sums[1]);
                next.get(prefix)[0] = total * Math.exp(scores[Spelling.BLANK] - 0.3);
                for (int child = lexicon.firstChild(prefix.node());
                        child < lexicon.firstChild(prefix.node() + 1);
                        child++) {
                    boolean repeats = lexicon.token(child) == lexicon.token(prefix.node());
                    emit.accept(new Prefix(prefix.words(), child), repeats ? sums[0] : total);
                }
                finished(prefix).forEach(words -> emit.accept(new Prefix(words, Lexicon.ROOT), total));
            });
            Map<Prefix, Double> ranks = new HashMap<>();
            next.forEach((prefix, sums) -> ranks.put(prefix, Math.log(sums[0] + sums[1]) + hope(prefix)));
            double least = Collections.max(ranks.values()) - Pruning.MARGIN;
            beam = new LinkedHashMap<>();
            next.keySet().stream()
                    .filter(prefix -> ranks.get(prefix) >= least)
                    .sorted(Comparator.comparingDouble(prefix -> -ranks.get(prefix)))
                    .limit(width)
                    .forEach(prefix -> beam.put(prefix, next.get(prefix)));
        }

        private double hope(Prefix prefix) {
            NGrams model = LANGUAGE.model();
            int[] state = new int[model.stateSize()];
            model.start(state, 0);
            double score = 0.7 * lexicon.promise(prefix.node());
            for (String word : prefix.words()) {
                score += 0.4 + 0.7 * model.advance(state, 0, model.id(word), 0);
            }
            return score;
        }
    }

    /** Six words that may each be "a" or "eh" fill the beam, unless they merge. Then a B that seems unlikely proves right. */
    @Test
    void mergingStatesLeavesRoomForWhatMatters() {
        List<float[]> frames = new ArrayList<>();
        for (char token : "A A A A A A A-A".toCharArray()) {
            float[] scores = {-30, -30, -30, -30};
            scores[TOKENS.indexOf(token)] = 0;
            frames.add(scores);
        }
        frames.get(12)[TOKENS.indexOf('B')] = -8;
        List<Guess> exact = search(frames, settings(10_000, 2, false));

        assertThat(exact.get(0).words()).hasSize(7).endsWith("ab");
        assertThat(search(frames, settings(16, 2, false)).get(0).words()).last().isNotEqualTo("ab");
        assertThat(search(frames, settings(16, 2, true)))
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-6, Double.class)
                .isEqualTo(exact);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWarmSearchAllocatesNothing(boolean merge) {
        float[][] frames = frames(1000, 0).toArray(float[][]::new);
        SentenceSearch search = new SentenceSearch(LANGUAGE, settings(50, 2, merge), 50);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long bytes = 0;
        for (int round = 0; round < 3; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (float[] frame : frames) {
                search.advance(frame);
            }
            bytes = threads.getCurrentThreadAllocatedBytes() - before;
            search.finish();
        }
        assertThat(bytes).isLessThan(frames.length);
    }
}
