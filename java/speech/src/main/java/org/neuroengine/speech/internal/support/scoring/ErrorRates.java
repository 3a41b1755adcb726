package org.neuroengine.speech.internal.support.scoring;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Edit distances between references and predictions, as rates. */
public final class ErrorRates {
    private ErrorRates() {}

    /** The errors over the reference's length, which may exceed 1. */
    public static double of(List<String> reference, List<String> prediction) {
        return (double) Alignment.errors(reference, prediction) / reference.size();
    }

    /** Over sentences. */
    public static double mean(List<List<String>> references, List<List<String>> predictions) {
        double sum = 0;
        for (int i = 0; i < references.size(); i++) {
            sum += of(references.get(i), predictions.get(i));
        }
        return sum / references.size();
    }

    /**
     * The mean over sentences as {@code name}, and all errors over all tokens as {@code pooled_name}. Chance is the same
     * with the predictions dealt to the trials at random, averaged over every way to deal them: what a model that
     * ignored its input would score with these outputs.
     */
    public static Metrics.Scores add(
            Metrics.Scores scores, String name, List<List<String>> references, List<List<String>> predictions) {
        double[] test = new double[2];
        for (int i = 0; i < references.size(); i++) {
            add(test, references.get(i), predictions.get(i), 1);
        }
        double[] chance = new double[2];
        Map<List<String>, Long> guesses = counts(predictions);
        counts(references)
                .forEach((reference, times) -> guesses.forEach(
                        (guess, count) -> add(chance, reference, guess, (double) times * count / predictions.size())));
        int tokens = references.stream().mapToInt(List::size).sum();
        return scores.add(name, test[0] / references.size(), chance[0] / references.size())
                .add("pooled_" + name, test[1] / tokens, chance[1] / tokens);
    }

    private static void add(double[] sums, List<String> reference, List<String> prediction, double weight) {
        int errors = Alignment.errors(reference, prediction);
        sums[0] += weight * errors / reference.size();
        sums[1] += weight * errors;
    }

    private static Map<List<String>, Long> counts(List<List<String>> sentences) {
        return sentences.stream()
                .collect(Collectors.groupingBy(Function.identity(), LinkedHashMap::new, Collectors.counting()));
    }
}
