package org.neuroengine.formats.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Where the times of a file's own clock fall among its samples. Each dropped sample, and any drift, moves the two apart:
 * a trial that was stamped at 7 s may start 6.876 s into the samples.
 *
 * @param rate for stamps in an unknown unit, the samples to one such unit; NaN for stamps in seconds
 * @param anchors in order; none where the two clocks agree
 * @param pace the seconds of samples to a stamped second, which is 1 unless the user has given the rate
 */
public record Timeline(double rate, List<Anchor> anchors, double pace) {
    public static final Timeline EVEN = new Timeline(Double.NaN, List.of());

    /** The furthest that a rate which the user gives may be from the stamps' for them to be its clock. */
    private static final double RATE_TOLERANCE = 0.1;

    public Timeline(double rate, List<Anchor> anchors) {
        this(rate, anchors, 1);
    }

    /** One moment on both clocks, from the first sample. They run together until the next anchor. */
    public record Anchor(double stamped, double sampled) {}

    /** The seconds into the samples of a stamped time. A time at which samples were dropped goes to the next sample. */
    public double sampled(double stamped) {
        int index = last(Anchor::stamped, stamped);
        if (anchors.isEmpty() || !(stamped >= 0)) {
            return stamped;
        }
        Anchor anchor = anchors.get(index);
        double next = index + 1 < anchors.size() ? anchors.get(index + 1).sampled() : Double.POSITIVE_INFINITY;
        return Math.max(0, Math.min(next, anchor.sampled() + (stamped - anchor.stamped()) * pace));
    }

    /** The reverse of {@link #sampled}. */
    public double stamped(double sampled) {
        if (anchors.isEmpty()) {
            return sampled;
        }
        Anchor anchor = anchors.get(last(Anchor::sampled, sampled));
        return anchor.stamped() + (sampled - anchor.sampled()) / pace;
    }

    /** The most by which the two clocks differ. */
    public double furthest() {
        double furthest = 0;
        for (Anchor anchor : anchors) {
            furthest = Math.max(furthest, Math.abs(anchor.stamped() - anchor.sampled()));
        }
        return furthest;
    }

    /** The last anchor that is not after a time, or else the first. */
    private int last(ToDoubleFunction<Anchor> clock, double time) {
        int low = 0;
        int high = anchors.size() - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (clock.applyAsDouble(anchors.get(middle)) <= time) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** An event with stamped times, moved to its samples. */
    public Event place(Event event) {
        if (anchors.isEmpty() || !Double.isFinite(event.onset())) {
            return event;
        }
        double onset = sampled(event.onset());
        boolean lasts = event.duration() > 0;
        return event.at(onset, lasts ? sampled(event.onset() + event.duration()) - onset : event.duration());
    }

    public List<Event> place(List<Event> events) {
        return events.stream().map(this::place).toList();
    }

    /**
     * For samples that are taken to be at {@code hz}. A column of times need not say whether it counts seconds,
     * milliseconds or microseconds, but the rate does. Stamps that fit the rate in no unit are not used.
     */
    public Timeline at(double hz) {
        if (Double.isNaN(rate)) {
            return this;
        }
        if (!fits(hz)) {
            return EVEN;
        }
        double perSecond = unitsPerSecond(hz);
        List<Anchor> scaled = new ArrayList<>();
        for (Anchor anchor : anchors) {
            scaled.add(new Anchor(anchor.stamped() / perSecond, anchor.sampled() * rate / hz));
        }
        return new Timeline(Double.NaN, scaled, rate * perSecond / hz);
    }

    /** Whether the stamps, if there are any, could be those of samples at {@code hz}. */
    public boolean fits(double hz) {
        return Double.isNaN(rate) || Math.abs(rate * unitsPerSecond(hz) / hz - 1) <= RATE_TOLERANCE;
    }

    private double unitsPerSecond(double hz) {
        return Math.pow(1000, Math.rint(Math.log10(hz / rate) / 3));
    }
}
