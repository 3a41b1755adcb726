package org.neuroengine.speech.internal.study;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** The tree-structured Parzen estimator of Bergstra et al., for each dimension alone, with the constants of Optuna 2.9. */
final class Tpe {
    private static final int RANDOM_TRIALS = 10;
    private static final int CANDIDATES = 24;
    private static final int RECENT = 25;
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    private Tpe() {}

    /** A point that was tried. A lower loss is better. */
    record Observation(double[] point, double loss) {}

    /** {@code history} is oldest first. */
    static double[] suggest(List<Dimension> space, List<Observation> history, Random random) {
        if (history.size() < RANDOM_TRIALS) {
            return space.stream()
                    .mapToDouble(dimension -> dimension.draw(random))
                    .toArray();
        }
        Set<Observation> best = history.stream()
                .sorted(Comparator.comparingDouble(Observation::loss))
                .limit(Math.min(RECENT, (history.size() + 9) / 10))
                .collect(Collectors.toSet());
        return IntStream.range(0, space.size())
                .mapToDouble(d -> {
                    Mixture good = new Mixture(
                            space.get(d),
                            history.stream()
                                    .filter(best::contains)
                                    .mapToDouble(tried -> tried.point()[d])
                                    .toArray());
                    Mixture rest = new Mixture(
                            space.get(d),
                            history.stream()
                                    .filter(tried -> !best.contains(tried))
                                    .mapToDouble(tried -> tried.point()[d])
                                    .toArray());
                    return Stream.generate(() -> good.draw(random))
                            .limit(CANDIDATES)
                            .max(Comparator.comparingDouble(value -> good.density(value) / rest.density(value)))
                            .orElseThrow();
                })
                .toArray();
    }

    /** A kernel around each value, and after them a broad prior. */
    private static final class Mixture {
        private final Dimension dimension;
        private final int prior;
        private final double[] weights;
        private final double[] centres;
        private final double[] widths;

        Mixture(Dimension dimension, double[] values) {
            this.dimension = dimension;
            prior = values.length;
            int old = prior - RECENT;
            weights = IntStream.rangeClosed(0, prior)
                    .mapToDouble(i -> i >= old ? 1 : 1.0 / prior + (1 - 1.0 / prior) * i / Math.max(1, old - 1))
                    .toArray();
            centres = IntStream.rangeClosed(0, prior)
                    .mapToDouble(i -> i < prior
                            ? dimension.inward(values[i])
                            : dimension.hasChoices() ? -1 : (dimension.from() + dimension.to()) / 2)
                    .toArray();
            widths = new double[centres.length];
            if (!dimension.hasChoices()) {
                double range = dimension.to() - dimension.from();
                List<Integer> order = IntStream.rangeClosed(0, prior)
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> centres[i]))
                        .toList();
                for (int k = 0; k <= prior; k++) {
                    double own = centres[order.get(k)];
                    double gap = Math.max(
                            own - centres[order.get(Math.max(0, k - 1))],
                            centres[order.get(Math.min(prior, k + 1))] - own);
                    widths[order.get(k)] =
                            order.get(k) == prior ? range : Math.max(gap, range / Math.min(100, prior + 2));
                }
            }
        }

        double draw(Random random) {
            int kernel = 0;
            for (double left = random.nextDouble() * DoubleStream.of(weights).sum() - weights[0];
                    left > 0 && kernel < prior;
                    left -= weights[kernel]) {
                kernel++;
            }
            if (dimension.hasChoices()) {
                return kernel < prior && random.nextDouble() < ownShare() ? centres[kernel] : dimension.draw(random);
            }
            while (true) {
                double sampled = centres[kernel] + widths[kernel] * random.nextGaussian();
                if (sampled >= dimension.from() && sampled <= dimension.to()) {
                    return dimension.outward(sampled);
                }
            }
        }

        /** Of a choice's kernel, the part that is not spread over all choices. */
        private double ownShare() {
            return 1 / (1 + dimension.choices().size() / (prior + 1.0));
        }

        /** Up to a factor. */
        double density(double value) {
            return IntStream.rangeClosed(0, prior)
                    .mapToDouble(i -> {
                        if (dimension.hasChoices()) {
                            double own = i < prior ? ownShare() : 0;
                            return weights[i]
                                    * ((centres[i] == value ? own : 0)
                                            + (1 - own) / dimension.choices().size());
                        }
                        double x = dimension.inward(value);
                        double mass = dimension.halfStep() == 0
                                ? NORMAL.density((x - centres[i]) / widths[i]) / widths[i]
                                : mass(i, x - dimension.halfStep(), x + dimension.halfStep());
                        return weights[i] * mass / mass(i, dimension.from(), dimension.to());
                    })
                    .sum();
        }

        private double mass(int kernel, double from, double to) {
            return NORMAL.probability(
                    (from - centres[kernel]) / widths[kernel], (to - centres[kernel]) / widths[kernel]);
        }
    }
}
