package org.neuroengine.formats.internal;

import java.util.Locale;
import java.util.Map;

/**
 * A labelled stretch of time, in seconds from the recording's first sample. Where the file gives no onset it is NaN.
 *
 * @param text from the likeliest column; {@link LabelColumn#apply} settles which it is
 * @param place its line or row, for messages
 * @param columns all of its row in order, under names in lower case; none where events are not a table
 */
public record Event(double onset, double duration, String text, String place, Map<String, String> columns) {
    public Event(double onset, double duration, String text, String place) {
        this(onset, duration, text, place, Map.of());
    }

    public Event(double onset, double duration, String text) {
        this(onset, duration, text, "the event at " + (float) onset + " s");
    }

    /** How a column is spelt in {@link #columns}: in lower case, with spaces as underscores. */
    public static String columnName(String spelt) {
        return spelt.toLowerCase(Locale.ROOT).replace(' ', '_');
    }

    /** Empty where the cell is empty or the table has no such column. */
    public String column(String name) {
        return columns.getOrDefault(columnName(name), "");
    }

    public Event withText(String label) {
        return new Event(onset, duration, label, place, columns);
    }

    public Event at(double start, double length) {
        return new Event(start, length, text, place, columns);
    }
}
