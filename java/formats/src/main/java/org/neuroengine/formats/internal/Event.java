package org.neuroengine.formats.internal;

/**
 * A labelled stretch of time, in seconds from the recording's first sample. Where the file gives no onset it is NaN.
 *
 * @param place its line or row, for messages
 */
public record Event(double onset, double duration, String text, String place) {
    public Event(double onset, double duration, String text) {
        this(onset, duration, text, "the event at " + (float) onset + " s");
    }
}
