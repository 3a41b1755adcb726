package org.neuroengine.formats.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.neuroengine.formats.BadInputException;

/** Finds a rate and the pauses from the times of some samples. Jitter is no pause, and the rate is a fit to all times. */
public final class Clock {
    private static final double MIN_PAUSE_SECONDS = 0.01;
    private final Path file;
    private final double period;
    private final List<Long> firstSamples = new ArrayList<>();
    private final List<Double> onsets = new ArrayList<>();
    private double origin;
    private long lastSample;
    private double lastTime;

    // Welford's sums: the means within this stretch, and the products pooled over all.
    private long count;
    private double meanSample;
    private double meanTime;
    private double squares;
    private double products;

    /** {@code period} is roughly the seconds between samples. */
    public Clock(Path file, double period) {
        this.file = file;
        this.period = period;
    }

    /** How many seconds later than its predecessor implies a sample came, beyond any jitter; else 0. */
    public double jump(long sample, double time) {
        double late = time - lastTime - (sample - lastSample) * period;
        return onsets.isEmpty() || Math.abs(late) <= Math.max(1.5 * period, MIN_PAUSE_SECONDS) ? 0 : late;
    }

    public void add(long sample, double time) {
        double jump = jump(sample, time);
        if (!Double.isFinite(time) || jump < 0) {
            throw new BadInputException(
                    "%s: the time of sample %d, %s s, does not follow the one before it.", file, sample, time);
        }
        if (onsets.isEmpty() || jump > 0) {
            origin = onsets.isEmpty() ? time : origin;
            firstSamples.add(sample);
            onsets.add(time - origin);
            Limits.count(file, onsets.size(), "pauses");
            count = 0;
        }
        count++;
        double fromMean = sample - meanSample;
        meanSample += fromMean / count;
        meanTime += (time - origin - meanTime) / count;
        squares += count == 1 ? 0 : fromMean * (sample - meanSample);
        products += count == 1 ? 0 : fromMean * (time - origin - meanTime);
        lastSample = sample;
        lastTime = time;
    }

    public double origin() {
        return origin;
    }

    /** To ten digits, past which there is only rounding. */
    public double rate() {
        return BigDecimal.valueOf(Limits.rate(file, squares / products))
                .round(new MathContext(10))
                .doubleValue();
    }

    public List<Stretch> stretches(double rate) {
        return onsets.isEmpty()
                ? List.of(Stretch.FIRST)
                : IntStream.range(0, onsets.size())
                        .mapToObj(i -> new Stretch(firstSamples.get(i) / rate, onsets.get(i)))
                        .toList();
    }
}
