package org.neuroengine.signal.internal;

import java.util.stream.IntStream;

/** The mean and standard deviation of each channel, gathered a piece at a time. It passes over NaN and infinities. */
public final class Moments {
    private final long[] counts;
    private final double[] origins; // each channel's first value: sums about it do not cancel
    private final double[] sums;
    private final double[] squares;

    public Moments(int channels) {
        counts = new long[channels];
        origins = new double[channels];
        sums = new double[channels];
        squares = new double[channels];
    }

    /** Adds frames [count, channels]. */
    public Moments add(float[] frames) {
        for (int at = 0; at < frames.length; at += counts.length) {
            for (int c = 0; c < counts.length; c++) {
                float value = frames[at + c];
                if (Float.isFinite(value)) {
                    origins[c] = counts[c]++ == 0 ? value : origins[c];
                    sums[c] += value - origins[c];
                    squares[c] += (value - origins[c]) * (value - origins[c]);
                }
            }
        }
        return this;
    }

    /** Adds the frames of a signal that lie in a span. */
    public Moments add(Signal signal, Span span) {
        int piece = Math.max(1, (1 << 18) / counts.length);
        long end = Math.min(signal.length(), span.to(signal.rate()));
        for (long from = Math.max(0, span.from(signal.rate())); from < end; from += piece) {
            add(signal.read(from, (int) Math.min(piece, end - from)));
        }
        return this;
    }

    public long count(int channel) {
        return counts[channel];
    }

    public double[] means() {
        return IntStream.range(0, counts.length)
                .mapToDouble(c -> origins[c] + sums[c] / counts[c])
                .toArray();
    }

    public double[] deviations() {
        return IntStream.range(0, counts.length)
                .mapToDouble(c -> Math.sqrt(Math.max(0, squares[c] - sums[c] * sums[c] / counts[c]) / counts[c]))
                .toArray();
    }
}
