package org.neuroengine.speech.internal.model.ctc;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.neuroengine.speech.internal.model.language.NGrams;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.recipe.Recipe;

/** Beam search over the words of one sentence, a frame at a time. It sums over the alignments of each prefix. */
final class PrefixSearch {
    private static final double NEVER = Double.NEGATIVE_INFINITY;

    /** A prefix this many nats behind the best is dropped, however wide the beam. */
    private static final double MARGIN = 60;

    private final Lexicon root;
    private final NGrams language;
    private final Recipe.Decoding settings;
    private Map<Prefix, Paths> beam = new LinkedHashMap<>();

    /** Finished words, and what the language model and the bonus make of them. There is one object for each, so identity is equality. */
    private final class Words {
        final List<String> list;
        final double score;
        final Map<String, Words> longer = new HashMap<>();

        Words(List<String> list, double score) {
            this.list = list;
            this.score = score;
        }

        Words then(String word) {
            return longer.computeIfAbsent(
                    word,
                    key -> new Words(
                            Stream.concat(list.stream(), Stream.of(word)).toList(),
                            score + weighed(word) + settings.wordBonus()));
        }

        double weighed(String word) {
            List<String> history = Stream.concat(Stream.of(NGrams.START), list.stream())
                    .skip(Math.max(0, list.size() + 2 - language.order()))
                    .toList();
            return settings.lmWeight() * language.logProbability(language.ids(history), language.id(word));
        }
    }

    private record Prefix(Words words, Lexicon node) {}

    /** The log-probability of the alignments that end in a blank, and of those that end in the prefix's last token. */
    private static final class Paths {
        double blank = NEVER;
        double token = NEVER;
        double rank;

        double total() {
            return sum(blank, token);
        }
    }

    PrefixSearch(Lexicon root, NGrams language, Recipe.Decoding settings) {
        this.root = root;
        this.language = language;
        this.settings = settings;
        beam.computeIfAbsent(new Prefix(new Words(List.of(), 0), root), key -> new Paths()).blank = 0;
    }

    private static double sum(double a, double b) {
        return Math.min(a, b) == NEVER
                ? Math.max(a, b)
                : Math.max(a, b) + StrictMath.log1p(StrictMath.exp(-Math.abs(a - b)));
    }

    /** Takes the log-probability of each token. */
    void advance(float[] scores) {
        Map<Prefix, Paths> next = new LinkedHashMap<>();
        ObjDoubleConsumer<Prefix> emit = (prefix, before) -> {
            Paths paths = next.computeIfAbsent(prefix, key -> new Paths());
            paths.token = sum(paths.token, before + scores[prefix.node().token]);
        };
        beam.forEach((prefix, paths) -> {
            double total = paths.total();
            emit.accept(prefix, paths.token);
            requireNonNull(next.get(prefix)).blank = total + scores[Spelling.BLANK] - settings.blankPenalty();
            prefix.node()
                    .next
                    .values()
                    .forEach(child -> emit.accept(
                            new Prefix(prefix.words(), child),
                            child.token == prefix.node().token ? paths.blank : total));
            prefix.node()
                    .words
                    .forEach(word -> emit.accept(new Prefix(prefix.words().then(word), root), total));
        });
        next.forEach((prefix, paths) ->
                paths.rank = paths.total() + prefix.words().score + settings.lmWeight() * prefix.node().promise);
        double least =
                next.values().stream().mapToDouble(paths -> paths.rank).max().orElseThrow() - MARGIN;
        beam = new LinkedHashMap<>();
        next.entrySet().stream()
                .filter(entry -> entry.getValue().rank >= least)
                .sorted(Comparator.comparingDouble(entry -> -entry.getValue().rank))
                .limit(settings.beamWidth())
                .forEachOrdered(entry -> beam.put(entry.getKey(), entry.getValue()));
    }

    /** The best prefix's finished words, and its last if that is a word as it stands. */
    List<String> partial() {
        Prefix best = beam.keySet().iterator().next();
        return best.node().words.stream()
                .map(best.words()::then)
                .max(Comparator.comparingDouble(words -> words.score))
                .orElse(best.words())
                .list;
    }

    /** The sentences that could end here, the best first. If every prefix is in the middle of a word, the best one's finished words. */
    List<Guess> finish() {
        Map<Words, Double> ended = new LinkedHashMap<>();
        beam.forEach((prefix, paths) -> {
            prefix.node()
                    .words
                    .forEach(word -> ended.merge(prefix.words().then(word), paths.total(), PrefixSearch::sum));
            if (prefix.node() == root && prefix.words().list.isEmpty()) {
                ended.put(prefix.words(), paths.total());
            }
        });
        if (ended.isEmpty()) {
            beam.entrySet().stream()
                    .limit(1)
                    .forEach(best ->
                            ended.put(best.getKey().words(), best.getValue().total()));
        }
        return ended.entrySet().stream()
                .map(entry -> new Guess(
                        entry.getKey().list,
                        entry.getValue() + entry.getKey().score + entry.getKey().weighed(NGrams.END)))
                .sorted(Comparator.comparingDouble(guess -> -guess.score()))
                .limit(settings.best())
                .toList();
    }
}
