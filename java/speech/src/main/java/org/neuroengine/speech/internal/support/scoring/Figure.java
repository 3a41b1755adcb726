package org.neuroengine.speech.internal.support.scoring;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something for a report to draw under the heading {@code section}: a map of values, or a line for each of its rows.
 *
 * @param rows their labels from the top; none if they have no names
 * @param columns the same; for lines, their positions
 * @param audio a WAV file to play under it
 */
public record Figure(
        String section,
        String title,
        Kind kind,
        String across,
        List<String> rows,
        List<String> columns,
        float[][] values,
        double low,
        double high,
        byte @Nullable [] audio) {
    /** How the values are drawn. */
    public enum Kind {
        MAP,
        LINES
    }

    public static Figure map(
            String section,
            String title,
            String across,
            List<String> rows,
            List<String> columns,
            float[][] values,
            double high) {
        return new Figure(section, title, Kind.MAP, across, rows, columns, values, 0, high, null);
    }
}
