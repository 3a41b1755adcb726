package org.neuroengine.signal.internal;

import java.util.Arrays;

/**
 * Channels sampled at one rate, with sample 0 at time 0. A derived signal computes a range from its source when asked,
 * and gives the same values however the ranges are cut. For one thread.
 */
public interface Signal {
    /** In Hz. */
    double rate();

    long length();

    int channels();

    /** Samples [from, from + count), which must exist, as a new array [count, channels]. */
    float[] read(long from, int count);

    /** Like {@link #read} for any range: beyond its ends the signal is its own mirror image. */
    default float[] readMirrored(long from, int count) {
        long length = length();
        if (from >= 0 && from + count <= length) {
            return read(from, count);
        }
        long period = Math.max(1, 2 * (length - 1));
        long[] rows = new long[count];
        Arrays.setAll(rows, i -> Math.min(Math.floorMod(from + i, period), period - Math.floorMod(from + i, period)));
        long first = Arrays.stream(rows).min().orElseThrow();
        float[] inside = read(first, (int) (Arrays.stream(rows).max().orElseThrow() - first + 1));
        int width = channels();
        float[] values = new float[count * width];
        for (int i = 0; i < count; i++) {
            System.arraycopy(inside, (int) (rows[i] - first) * width, values, i * width, width);
        }
        return values;
    }

    /** Like {@link #read} for any range, with zeros beyond the ends. */
    default float[] readPadded(long from, int count) {
        float[] values = new float[count * channels()];
        long first = Math.max(0, from);
        long end = Math.min(length(), from + count);
        if (first < end) {
            float[] inside = read(first, (int) (end - first));
            System.arraycopy(inside, 0, values, (int) (first - from) * channels(), inside.length);
        }
        return values;
    }
}
