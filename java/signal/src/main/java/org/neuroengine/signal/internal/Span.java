package org.neuroengine.signal.internal;

/** A stretch of time in seconds, from {@code start} up to {@code end}. */
public record Span(double start, double end) {
    /** Later than any recording ends. */
    public static final double FOREVER = 1e9;

    /** The first sample at a rate. */
    public long from(double rate) {
        return Math.round(start * rate);
    }

    /** The sample after the last. */
    public long to(double rate) {
        return Math.round(end * rate);
    }

    public double duration() {
        return end - start;
    }

    /** The seconds that both cover; negative if they lie apart. */
    public double overlap(Span other) {
        return Math.min(end, other.end) - Math.max(start, other.start);
    }
}
