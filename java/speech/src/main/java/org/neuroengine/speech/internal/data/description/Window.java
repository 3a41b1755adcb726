package org.neuroengine.speech.internal.data.description;

import java.util.List;
import java.util.Optional;
import org.neuroengine.formats.internal.text.Numerals;
import org.neuroengine.speech.internal.support.settings.Require;

/** The trial around an event of no duration, in seconds from its onset. */
public record Window(double start, double end) {
    /** Of a start and an end, or of an end alone. None of nothing. */
    public static Optional<Window> of(List<String> typed) {
        List<Double> edges =
                Require.items(typed).stream().map(Numerals.POINT::parse).toList();
        if (edges.isEmpty()) {
            return Optional.empty();
        }
        Window window = new Window(edges.size() == 1 ? 0 : edges.get(0), edges.get(edges.size() - 1));
        if (edges.size() > 2 || !(window.start < window.end) || !Double.isFinite(window.end - window.start)) {
            throw new IllegalArgumentException(
                    "window must be a start and a later end in seconds, such as -0.2,0.8, got "
                            + String.join(",", typed));
        }
        return Optional.of(window);
    }
}
