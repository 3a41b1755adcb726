package org.neuroengine.speech.internal.support.statistics;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What a score came to in many rounds in which it could only be chance. Higher is better. */
public record NullDistribution(double[] sorted) {
    public static final int ROUNDS = 1000;

    public static NullDistribution of(ToDoubleFunction<Random> round) {
        Random random = new Random(0);
        return new NullDistribution(DoubleStream.generate(() -> round.applyAsDouble(random))
                .limit(ROUNDS)
                .sorted()
                .toArray());
    }

    /** Positions dealt out at random within each group. */
    public static int[] permutation(Collection<List<Integer>> groups, Random random) {
        int[] dealt = new int[groups.stream().mapToInt(List::size).sum()];
        for (List<Integer> group : groups) {
            List<Integer> shuffled = new ArrayList<>(group);
            Collections.shuffle(shuffled, random);
            IntStream.range(0, group.size()).forEach(i -> dealt[group.get(i)] = shuffled.get(i));
        }
        return dealt;
    }

    public double mean() {
        return DoubleStream.of(sorted).average().orElseThrow();
    }

    public double percentile95() {
        return sorted[(int) (0.95 * (sorted.length - 1))];
    }

    /** The observed score counts as one of the rounds, so this is never 0. */
    public double p(double observed) {
        return (1.0
                        + DoubleStream.of(sorted)
                                .filter(value -> value >= observed - 1e-9)
                                .count())
                / (sorted.length + 1);
    }
}
