package org.neuroengine.signal.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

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

    public Span shifted(double seconds) {
        return new Span(start + seconds, end + seconds);
    }

    /** The parts of this that none of the others covers, in order. */
    public List<Span> without(List<Span> others) {
        List<Span> parts = new ArrayList<>();
        double from = start;
        for (Span other :
                others.stream().sorted(Comparator.comparingDouble(Span::start)).toList()) {
            parts.add(new Span(from, Math.min(end, other.start)));
            from = Math.max(from, other.end);
        }
        parts.add(new Span(from, end));
        return parts.stream().filter(part -> part.duration() > 0).toList();
    }

    public double duration() {
        return end - start;
    }

    /** The seconds that both cover; negative if they lie apart. */
    public double overlap(Span other) {
        return Math.min(end, other.end) - Math.max(start, other.start);
    }
}
