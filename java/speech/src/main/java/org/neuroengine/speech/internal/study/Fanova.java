package org.neuroengine.speech.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.neuroengine.speech.internal.support.statistics.NullDistribution;

/**
 * Each dimension's share of the loss's variance over the search space, by its main effect in a regression forest
 * (Hutter et al.). The space is taken as a unit cube, in which random trials lie evenly.
 */
final class Fanova {
    private static final int TREES = 64;

    private Fanova() {}

    private record Leaf(double[] lows, double[] highs, double value) {
        double volume() {
            return IntStream.range(0, lows.length).mapToDouble(this::side).reduce(1, (a, b) -> a * b);
        }

        double side(int dimension) {
            return highs[dimension] - lows[dimension];
        }
    }

    /** They add up to 1, unless the loss never varied. */
    static double[] importances(List<Dimension> space, List<Tpe.Observation> history) {
        List<Tpe.Observation> scaled = history.stream()
                .map(tried -> new Tpe.Observation(
                        IntStream.range(0, space.size())
                                .mapToDouble(d -> space.get(d).fraction(tried.point()[d]))
                                .toArray(),
                        tried.loss()))
                .toList();
        Random random = new Random(0);
        double[] shares = new double[space.size()];
        for (int tree = 0; tree < TREES; tree++) {
            List<Leaf> leaves = new ArrayList<>();
            grow(
                    random.ints(scaled.size(), 0, scaled.size())
                            .mapToObj(scaled::get)
                            .toList(),
                    new double[shares.length],
                    DoubleStream.generate(() -> 1).limit(shares.length).toArray(),
                    random,
                    leaves);
            double total = variance(
                    leaves.stream().mapToDouble(Leaf::value).toArray(),
                    leaves.stream().mapToDouble(Leaf::volume).toArray());
            Arrays.setAll(shares, d -> shares[d] + (total > 1e-20 ? mainEffect(leaves, d) / total : 0));
        }
        double sum = DoubleStream.of(shares).sum();
        return DoubleStream.of(shares).map(share -> sum > 0 ? share / sum : 0).toArray();
    }

    /** Splits where the squared error falls most, until nothing is left to split. Ties go to a random dimension. */
    private static void grow(
            List<Tpe.Observation> members, double[] lows, double[] highs, Random random, List<Leaf> leaves) {
        double mean =
                members.stream().mapToDouble(Tpe.Observation::loss).average().orElseThrow();
        double best = 1e-20;
        int chosen = -1;
        double threshold = 0;
        for (int d : NullDistribution.permutation(
                List.of(IntStream.range(0, lows.length).boxed().toList()), random)) {
            List<Tpe.Observation> sorted = members.stream()
                    .sorted(Comparator.comparingDouble(tried -> tried.point()[d]))
                    .toList();
            double left = 0;
            for (int i = 1; i < sorted.size(); i++) {
                left += sorted.get(i - 1).loss() - mean;
                double gain = left * left / i / (sorted.size() - i);
                double below = sorted.get(i - 1).point()[d];
                double above = sorted.get(i).point()[d];
                if (above > below + 1e-12 && gain > best * (1 + 1e-9)) {
                    best = gain;
                    chosen = d;
                    threshold = (below + above) / 2;
                }
            }
        }
        if (chosen < 0) {
            leaves.add(new Leaf(lows, highs, mean));
            return;
        }
        int d = chosen;
        double cut = threshold;
        grow(
                members.stream().filter(tried -> tried.point()[d] < cut).toList(),
                lows,
                with(highs, d, cut),
                random,
                leaves);
        grow(
                members.stream().filter(tried -> tried.point()[d] >= cut).toList(),
                with(lows, d, cut),
                highs,
                random,
                leaves);
    }

    private static double[] with(double[] values, int index, double value) {
        double[] changed = values.clone();
        changed[index] = value;
        return changed;
    }

    /** Cuts a dimension wherever a leaf ends, and takes the variance of the slices' means. */
    private static double mainEffect(List<Leaf> leaves, int d) {
        double[] edges = leaves.stream()
                .flatMapToDouble(leaf -> DoubleStream.of(leaf.lows()[d], leaf.highs()[d]))
                .distinct()
                .sorted()
                .toArray();
        double[] means = IntStream.range(1, edges.length)
                .mapToDouble(e -> leaves.stream()
                        .filter(leaf -> leaf.lows()[d] < edges[e] && edges[e] <= leaf.highs()[d])
                        .mapToDouble(leaf -> leaf.value() * leaf.volume() / leaf.side(d))
                        .sum())
                .toArray();
        return variance(
                means,
                IntStream.range(1, edges.length)
                        .mapToDouble(e -> edges[e] - edges[e - 1])
                        .toArray());
    }

    /** The weights add up to 1. */
    private static double variance(double[] values, double[] weights) {
        double mean = IntStream.range(0, values.length)
                .mapToDouble(i -> values[i] * weights[i])
                .sum();
        return IntStream.range(0, values.length)
                .mapToDouble(i -> (values[i] - mean) * (values[i] - mean) * weights[i])
                .sum();
    }
}
