package org.neuroengine.cli.internal.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.store.Metrics;

/** Scores in words. None is ever shown without its chance level, or without saying that its data was simulated. */
public final class Summary {
    private static final Map<String, String> LABELS =
            Map.of("wer", "Word error rate", "pooled_wer", "Pooled word error rate");

    private Summary() {}

    public static List<String> lines(Metrics metrics) {
        return metrics.test().keySet().stream()
                .map(key -> label(key) + ": " + value(metrics.test().get(key)) + " (chance "
                        + value(metrics.chance().get(key)) + ") on " + trials(metrics))
                .toList();
    }

    static String label(String key) {
        return LABELS.getOrDefault(key, key.replace('_', ' '));
    }

    static String value(@Nullable Double fraction) {
        return fraction == null ? "unknown" : String.format(Locale.ROOT, "%.1f%%", 100 * fraction);
    }

    static String trials(Metrics metrics) {
        return metrics.trials() + (metrics.trainedOn() == 0 ? " held-out" : "") + " trials"
                + (metrics.trainedOn() == 0 ? "" : ", " + metrics.trainedOn() + " of them trained on")
                + (metrics.simulated() ? " (simulated data)" : "");
    }
}
