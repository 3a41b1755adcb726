package org.neuroengine.formats.internal.clock;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;

/**
 * Takes the times of some or all samples in order, in little memory. A step of more than 10 ms is a pause, a smaller one
 * that stands out of the jitter is a drop, and the rest is jitter and drift.
 */
public final class Clock {
    private static final double MIN_PAUSE_SECONDS = 0.01;

    /** Drift is followed from piece to piece. A piece has at least so many samples, and so many seconds. */
    private static final int PIECE_SAMPLES = 64;

    private static final double PIECE_SECONDS = 0.05;

    private final Path file;
    private final double period;
    private final double minPause;
    private final double pieceSamples;
    private final Jitter jitter;
    private final List<Piece> pieces = new ArrayList<>();
    private double origin;
    private long lastSample;
    private double lastTime;
    private long missing;
    private int pauses;

    /** {@code period} is roughly the seconds between samples. */
    public Clock(Path file, double period) {
        this(file, period, Math.max(1.5 * period, MIN_PAUSE_SECONDS), Math.max(PIECE_SAMPLES, PIECE_SECONDS / period));
    }

    private Clock(Path file, double period, double minPause, double pieceSamples) {
        this.file = file;
        this.period = period;
        this.minPause = minPause;
        this.pieceSamples = pieceSamples;
        jitter = new Jitter(period);
    }

    /** For times in an unknown unit. A gap of any length is a drop. */
    public static Clock withoutPauses(Path file, double period) {
        return new Clock(file, period, Double.POSITIVE_INFINITY, PIECE_SAMPLES);
    }

    /** The median time to a sample, from the times of consecutive ones; NaN unless they mostly rise. */
    public static double period(double[] times) {
        double[] steps = new double[times.length];
        int count = 0;
        int last = -1;
        for (int i = 0; i < times.length; i++) {
            if (Double.isFinite(times[i]) && (last < 0 || times[i] != times[last])) {
                if (last >= 0) {
                    steps[count++] = (times[i] - times[last]) / (i - last);
                }
                last = i;
            }
        }
        Arrays.sort(steps, 0, count);
        return count > 0 && steps[count / 2] > 0 ? steps[count / 2] : Double.NaN;
    }

    /** How many seconds later than its predecessor implies a sample came, if that is a pause or a step back; else 0. */
    public double jump(long sample, double time) {
        double late = lateness(sample, time);
        return Math.abs(late) <= minPause ? 0 : late;
    }

    private double lateness(long sample, double time) {
        return pieces.isEmpty() ? 0 : time - lastTime - (sample - lastSample) * period;
    }

    /** A time that is no number is passed over, and so is one that repeats, as when a packet's samples share a stamp. */
    public void add(long sample, double time) {
        if (!Double.isFinite(time)) {
            missing++;
            return;
        }
        if (pieces.isEmpty()) {
            origin = time - sample * period;
            pieces.add(new Piece(0, 0, 0, true));
        } else if (time == lastTime) {
            return;
        } else {
            step(sample, time);
        }
        pieces.get(pieces.size() - 1).add(sample, time - origin);
        lastSample = sample;
        lastTime = time;
    }

    private void step(long sample, double time) {
        double jump = jump(sample, time);
        if (jump < 0) {
            throw new BadInputException(
                    "%s: the time of sample %d, %s s, does not follow the one before it.", file, sample, time);
        }
        double late = lateness(sample, time);
        if (jump > 0) {
            Limits.count(file, ++pauses, "pauses");
        } else {
            jitter.add(late);
        }
        boolean full = sample - pieces.get(pieces.size() - 1).firstSample >= pieceSamples;
        if (jump > 0 || full || (jitter.isBreak(late) && pieces.size() < Limits.ITEMS)) {
            pieces.add(new Piece(sample, time - origin, late, jump > 0));
        }
    }

    /** With the rate that fits the stamps between drops. */
    public Timing timing() {
        return timing(Limits.rate(file, fittedRate()));
    }

    /** In samples to a unit of the stamps. */
    public double fittedRate() {
        return new ClockFit(pieces, jitter).rate();
    }

    /** For samples whose rate the file states. */
    public Timing timing(double rate) {
        if (pieces.isEmpty()) {
            return Timing.even(rate, 0);
        }
        ClockFit fit = new ClockFit(pieces, jitter);
        ClockFit.Placement placement = fit.place(rate);
        List<String> notices = new ArrayList<>();
        if (missing > 0) {
            notices.add(
                    missing + " of its timestamps are not numbers; their samples are kept, between their neighbours");
        }
        double furthest = placement.timeline().furthest();
        if (furthest * rate > 1) {
            notices.add(String.format(
                    Locale.ROOT,
                    "%d drops and its drift put its samples up to %.4f s from their timestamps; events are placed by the timestamps",
                    fit.drops(),
                    furthest));
        }
        return new Timing(rate, origin, placement.stretches(), placement.timeline(), notices);
    }
}
