package org.neuroengine.cli.internal.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.support.scoring.Metrics;

/** Scores in words. None is ever shown without its chance level, or without saying that its data was simulated. */
public final class Summary {
    private static final Map<String, String> LABELS = Map.of(
            "wer",
            "word error rate",
            "cer",
            "character error rate",
            "per",
            "phoneme error rate",
            "pearson",
            "Pearson correlation",
            "stoi",
            "STOI",
            "vad",
            "VAD",
            "mfcc",
            "MFCC");

    private Summary() {}

    public static List<String> lines(Metrics metrics) {
        return metrics.test().keySet().stream().map(key -> line(metrics, key)).toList();
    }

    private static String line(Metrics metrics, String key) {
        Map<String, Double> bounds = metrics.bounds().getOrDefault(key, Map.of());
        String linear = bounds.containsKey("linear") ? ", linear " + value(key, bounds.get("linear")) : "";
        int trials = bounds.getOrDefault("trials", (double) metrics.trials()).intValue();
        String interval = interval(metrics, key);
        return label(key) + ": " + value(key, metrics.test().get(key))
                + " (chance " + value(key, metrics.chance().get(key)) + linear + ") on " + trials(metrics, trials)
                + (interval.isEmpty() ? "" : "; " + interval)
                + (metrics.beatsChance(key) ? "" : ". This is no better than chance.");
    }

    /** Empty if it has none. */
    static String interval(Metrics metrics, String key) {
        List<Double> ends = metrics.intervals().get(key);
        return ends == null ? "" : "95% interval " + value(key, ends.get(0)) + " to " + value(key, ends.get(1));
    }

    static String label(String key) {
        String words = Stream.of(key.split("_"))
                .map(word -> LABELS.getOrDefault(word, word))
                .collect(Collectors.joining(" "));
        return words.isEmpty() ? words : words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    }

    /** A share in per cent, and anything else as it is. */
    static String value(String key, @Nullable Double value) {
        if (value == null || value.isNaN()) {
            return "";
        }
        return key.matches(".*(pearson|stoi|loss)")
                ? String.format(Locale.ROOT, "%.3f", value)
                : String.format(Locale.ROOT, "%.1f%%", 100 * value);
    }

    static String p(double value) {
        return String.format(Locale.ROOT, "%.2g", value);
    }

    static String trials(Metrics metrics, int count) {
        boolean heldOut = metrics.trainedOn() == 0 && !metrics.device().equals("listeners");
        return count
                + (heldOut ? " held-out" : "")
                + (count == 1 ? " trial" : " trials")
                + (metrics.trainedOn() == 0 ? "" : ", " + metrics.trainedOn() + " of them trained on")
                + (Boolean.TRUE.equals(metrics.adapted()) ? ", while adapting" : "")
                + simulated(metrics.simulated());
    }

    static String simulated(boolean simulated) {
        return simulated ? " (simulated data)" : "";
    }
}
