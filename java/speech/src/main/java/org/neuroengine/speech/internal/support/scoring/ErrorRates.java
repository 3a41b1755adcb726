package org.neuroengine.speech.internal.support.scoring;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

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
        int trials = references.size();
        double[] errors = new double[trials];
        double[] lengths = new double[trials];
        double[] rates = new double[trials];
        for (int i = 0; i < trials; i++) {
            errors[i] = Alignment.errors(references.get(i), predictions.get(i));
            lengths[i] = references.get(i).size();
            rates[i] = errors[i] / lengths[i];
        }
        double chanceRates = 0;
        double chanceErrors = 0;
        Map<List<String>, Long> guesses = counts(predictions);
        for (Map.Entry<List<String>, Long> reference : counts(references).entrySet()) {
            double dealt = reference.getValue() * meanErrors(reference.getKey(), guesses, trials);
            chanceRates += dealt / reference.getKey().size();
            chanceErrors += dealt;
        }
        return scores.add(name, rates, chanceRates / trials)
                .add(
                        "pooled_" + name,
                        errors,
                        lengths,
                        chanceErrors / DoubleStream.of(lengths).sum());
    }

    /** Of a reference against all {@code trials} predictions, which are given with how often each was made. */
    private static double meanErrors(List<String> reference, Map<List<String>, Long> guesses, int trials) {
        long errors = 0;
        for (Map.Entry<List<String>, Long> guess : guesses.entrySet()) {
            errors += guess.getValue() * Alignment.errors(reference, guess.getKey());
        }
        return (double) errors / trials;
    }

    private static Map<List<String>, Long> counts(List<List<String>> sentences) {
        return sentences.stream()
                .collect(Collectors.groupingBy(Function.identity(), LinkedHashMap::new, Collectors.counting()));
    }
}
