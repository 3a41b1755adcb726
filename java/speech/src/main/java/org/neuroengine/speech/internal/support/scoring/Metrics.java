package org.neuroengine.speech.internal.support.scoring;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * {@code metrics.json}: scores as fractions, each beside its chance level.
 *
 * @param intervals the two ends of each score's 95% interval; none where one trial was scored, or in an older file
 * @param bounds for some measures, further values to judge them by
 * @param simulated whether the training or the test data was
 * @param trials how many were scored
 * @param trainedOn how many of those the model had learnt from
 * @param adapted true if it learnt from each trial, without its labels, after decoding it; otherwise absent
 */
public record Metrics(
        int formatVersion,
        Map<String, Double> test,
        Map<String, Double> chance,
        Map<String, List<Double>> intervals,
        Map<String, Map<String, Double>> bounds,
        String device,
        boolean simulated,
        int trials,
        int trainedOn,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Boolean adapted) {
    public static final int VERSION = 1;

    /** The start of the name of a measure that is taken on a target which all runs share. */
    public static final String COMMON = "common_";

    public Metrics {
        intervals = requireNonNullElse(intervals, Map.of());
    }

    public static Metrics of(Scores scores, String device, boolean simulated, int trials, int trainedOn) {
        return new Metrics(
                VERSION,
                scores.test(),
                scores.chance(),
                scores.intervals(),
                scores.bounds(),
                device,
                simulated,
                trials,
                trainedOn,
                null);
    }

    public Metrics whileAdapting() {
        return new Metrics(formatVersion, test, chance, intervals, bounds, device, simulated, trials, trainedOn, true);
    }

    /** Measures by name, the main one first, and what each would be if the model ignored its input. */
    public record Scores(
            Map<String, Double> test,
            Map<String, Double> chance,
            Map<String, List<Double>> intervals,
            Map<String, Map<String, Double>> bounds) {
        public Scores() {
            this(new LinkedHashMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
        }

        /** The mean of a value for each trial. */
        public Scores add(String name, double[] values, double byChance) {
            double[] ones = new double[values.length];
            Arrays.fill(ones, 1);
            return add(name, values, ones, byChance);
        }

        /** The sum of each trial's amount over the sum of each trial's weight, as errors over words. */
        public Scores add(String name, double[] amounts, double[] weights, double byChance) {
            test.put(
                    name,
                    DoubleStream.of(amounts).sum() / DoubleStream.of(weights).sum());
            chance.put(name, byChance);
            List<Double> interval = Bootstrap.ofRatio(amounts, weights);
            if (!interval.isEmpty()) {
                intervals.put(name, interval);
            }
            return this;
        }

        public void bound(String name, String kind, double value) {
            bounds.computeIfAbsent(name, key -> new LinkedHashMap<>()).put(kind, value);
        }
    }

    /** Whether a measure is an error or a loss. */
    public static boolean lowerIsBetter(String measure) {
        return measure.matches(".*(wer|cer|per|loss)");
    }

    /** Whether the whole of a score's interval lies on the good side of chance. */
    public boolean beatsChance(String measure) {
        double score = test.getOrDefault(measure, Double.NaN);
        double level = chance.getOrDefault(measure, Double.NaN);
        List<Double> interval = intervals.getOrDefault(measure, List.of(score, score));
        double margin = lowerIsBetter(measure) ? level - interval.get(1) : interval.get(0) - level;
        return margin > 1e-9; // a model that always says the same has its chance level, but for rounding
    }
}
