package org.neuroengine.speech.internal.support.scoring;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * {@code metrics.json}: scores as fractions, each beside its chance level.
 *
 * @param bounds for some measures, further values to judge them by
 * @param simulated whether the training or the test data was
 * @param trials how many were scored
 * @param trainedOn how many of those the model had learnt from
 */
public record Metrics(
        int formatVersion,
        Map<String, Double> test,
        Map<String, Double> chance,
        Map<String, Map<String, Double>> bounds,
        String device,
        boolean simulated,
        int trials,
        int trainedOn) {
    public static final int VERSION = 1;

    public static Metrics of(Scores scores, String device, boolean simulated, int trials, int trainedOn) {
        return new Metrics(
                VERSION, scores.test(), scores.chance(), scores.bounds(), device, simulated, trials, trainedOn);
    }

    /** Measures by name, the main one first, and what each would be if the model ignored its input. */
    public record Scores(
            Map<String, Double> test, Map<String, Double> chance, Map<String, Map<String, Double>> bounds) {
        public Scores() {
            this(new LinkedHashMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
        }

        public Scores add(String name, double score, double byChance) {
            test.put(name, score);
            chance.put(name, byChance);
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
}
