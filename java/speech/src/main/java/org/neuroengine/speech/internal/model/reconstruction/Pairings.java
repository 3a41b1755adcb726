package org.neuroengine.speech.internal.model.reconstruction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.statistics.NullDistribution;

/**
 * A measure of each trial's truth against its own output and against those of its subject's other trials, which give
 * chance. To bound the pairs, many trials are put into groups. These are drawn at random, because neighbours are often
 * the same word.
 */
final class Pairings {
    /** NaN, whatever the output, for a truth that it is not defined for. */
    @FunctionalInterface
    interface Measure {
        double of(int truth, int output);
    }

    private final List<List<Integer>> groups = new ArrayList<>();

    /** By trial: its place in its group, the number of its subject's trials, and its measure against each of its group. */
    private final int[] places;

    private final int[] peers;
    private final double[][] values;

    /** {@code subjects} has each trial's, and no group has more than {@code most} trials, which is at least 3. */
    Pairings(List<Integer> subjects, int most, Measure measure) {
        places = new int[subjects.size()];
        peers = new int[subjects.size()];
        values = new double[subjects.size()][];
        Random random = new Random(0);
        for (List<Integer> own : bySubject(subjects)) {
            Collections.shuffle(own, random);
            int parts = (own.size() - 1) / most + 1;
            for (int part = 0; part < parts; part++) {
                add(own.subList(own.size() * part / parts, own.size() * (part + 1) / parts), own.size(), measure);
            }
        }
    }

    /** The positions of each subject's trials. */
    static List<List<Integer>> bySubject(List<Integer> subjects) {
        Map<Integer, List<Integer>> positions = new TreeMap<>();
        for (int trial = 0; trial < subjects.size(); trial++) {
            positions
                    .computeIfAbsent(subjects.get(trial), key -> new ArrayList<>())
                    .add(trial);
        }
        return List.copyOf(positions.values());
    }

    private void add(List<Integer> group, int ofSubject, Measure measure) {
        groups.add(group);
        for (int place = 0; place < group.size(); place++) {
            int trial = group.get(place);
            places[trial] = place;
            peers[trial] = ofSubject;
            values[trial] = new double[group.size()];
            for (int other = 0; other < group.size(); other++) {
                values[trial][other] = measure.of(trial, group.get(other));
            }
        }
    }

    /** Against its own output. */
    double of(int trial) {
        return values[trial][places[trial]];
    }

    /** The trials that the measure is defined for. */
    int[] defined() {
        return IntStream.range(0, values.length)
                .filter(trial -> !Double.isNaN(of(trial)))
                .toArray();
    }

    /** Adds the mean, its chance level and its permutation test, and returns the mean. Some trial must be defined. */
    double score(Metrics.Scores scores, String name) {
        int[] defined = defined();
        double score = mean(defined, this::of);
        NullDistribution permuted = NullDistribution.of(random -> {
            int[] dealt = NullDistribution.permutation(groups, random);
            return mean(defined, trial -> values[trial][places[dealt[trial]]]);
        });
        scores.add(name, IntStream.of(defined).mapToDouble(this::of).toArray(), mean(defined, this::byChance));
        scores.bound(name, "permutation_95", permuted.percentile95());
        scores.bound(name, "p_permutation", permuted.p(score));
        return score;
    }

    /** Its own output counts as one among all of the subject's, and the rest of its group stands for the others. */
    private double byChance(int trial) {
        if (peers[trial] == 1) {
            return of(trial);
        }
        double others = (Arrays.stream(values[trial]).sum() - of(trial)) / (values[trial].length - 1);
        return others + (of(trial) - others) / peers[trial];
    }

    static double mean(int[] trials, IntToDoubleFunction value) {
        return IntStream.of(trials).mapToDouble(value).average().orElseThrow();
    }
}
