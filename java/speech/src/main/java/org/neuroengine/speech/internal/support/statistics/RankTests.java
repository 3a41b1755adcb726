package org.neuroengine.speech.internal.support.statistics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.inference.AlternativeHypothesis;
import org.apache.commons.statistics.inference.ContinuityCorrection;
import org.apache.commons.statistics.inference.PValueMethod;
import org.apache.commons.statistics.inference.WilcoxonSignedRankTest;
import org.apache.commons.statistics.ranking.NaturalRanking;

/** Tests on ranks, with SciPy's conventions. */
public final class RankTests {
    private RankTests() {}

    /** A statistic and its p-value. */
    public record Result(double statistic, double p) {}

    /**
     * Wilcoxon's signed-rank test that differences lie below 0. Zeros are dropped. It is exact up to 50 differences, or
     * 13 if there are ties or zeros, and normal beyond that.
     */
    public static Result wilcoxon(double[] differences) {
        double[] kept = DoubleStream.of(differences)
                .filter(difference -> difference != 0)
                .toArray();
        if (kept.length == 0) {
            return new Result(0, 1);
        }
        double[] ranks =
                new NaturalRanking().apply(DoubleStream.of(kept).map(Math::abs).toArray());
        double positive = IntStream.range(0, kept.length)
                .mapToDouble(i -> kept[i] > 0 ? ranks[i] : 0)
                .sum();
        if (differences.length > (DoubleStream.of(ranks).distinct().count() < differences.length ? 13 : 50)) {
            return new Result(
                    positive,
                    WilcoxonSignedRankTest.withDefaults()
                            .with(AlternativeHypothesis.LESS_THAN)
                            .with(PValueMethod.ASYMPTOTIC)
                            .with(ContinuityCorrection.DISABLED)
                            .test(kept)
                            .getPValue());
        }
        double[] chances = new double[(int) (2 * positive) + 1]; // of each doubled sum, which is whole even with ties
        chances[0] = 1;
        for (double rank : ranks) {
            for (int sum = chances.length - 1; sum >= 0; sum--) {
                chances[sum] = (chances[sum] + (sum >= 2 * rank ? chances[sum - (int) (2 * rank)] : 0)) / 2;
            }
        }
        return new Result(positive, DoubleStream.of(chances).sum());
    }

    /** Holm and Bonferroni's adjusted p-values. */
    public static double[] holm(double[] p) {
        double[] adjusted = new double[p.length];
        double highest = 0;
        int left = p.length;
        for (int i : IntStream.range(0, p.length)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> p[j]))
                .toList()) {
            highest = Math.max(highest, Math.min(1, left-- * p[i]));
            adjusted[i] = highest;
        }
        return adjusted;
    }

    public static Result kruskalWallis(List<double[]> groups) {
        Ranked ranked = Ranked.of(groups);
        double h = IntStream.range(0, groups.size())
                        .mapToDouble(g -> groups.get(g).length * Math.pow(ranked.means[g] - ranked.mean, 2))
                        .sum()
                / ranked.variance;
        return ranked.variance == 0
                ? new Result(0, 1)
                : new Result(h, ChiSquaredDistribution.of(groups.size() - 1.0).survivalProbability(h));
    }

    /** Dunn's two-sided test of two among several groups. */
    public static Result dunn(List<double[]> groups, int first, int second) {
        Ranked ranked = Ranked.of(groups);
        double z = (ranked.means[first] - ranked.means[second])
                / Math.sqrt(ranked.variance * (1.0 / groups.get(first).length + 1.0 / groups.get(second).length));
        return ranked.variance == 0
                ? new Result(0, 1)
                : new Result(z, 2 * NormalDistribution.of(0, 1).survivalProbability(Math.abs(z)));
    }

    /** The variance of the ranks themselves holds the correction for ties. */
    private record Ranked(double[] means, double mean, double variance) {
        static Ranked of(List<double[]> groups) {
            double[] ranks = new NaturalRanking()
                    .apply(groups.stream().flatMapToDouble(DoubleStream::of).toArray());
            double[] means = new double[groups.size()];
            for (int g = 0, start = 0; g < means.length; start += groups.get(g++).length) {
                means[g] = Arrays.stream(ranks, start, start + groups.get(g).length)
                        .average()
                        .orElseThrow();
            }
            double mean = (ranks.length + 1) / 2.0;
            return new Ranked(
                    means,
                    mean,
                    DoubleStream.of(ranks)
                                    .map(rank -> (rank - mean) * (rank - mean))
                                    .sum()
                            / (ranks.length - 1));
        }
    }
}
