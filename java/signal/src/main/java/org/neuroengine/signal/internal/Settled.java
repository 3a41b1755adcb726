package org.neuroengine.signal.internal;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Mends channels that start at exactly zero and then jump to a large offset, as when a recorder starts before its
 * amplifier. To a filter that jump is a click far louder than the signal. The samples before it take the first value
 * after it.
 */
public final class Settled extends Derived {
    /** The samples that show a channel's level. The jump must lie in their first half. */
    private static final int HEAD = 64;

    private static final int MIN_HEAD = 8;

    /** A sample this many median deviations from the median is no part of the signal: 8 standard deviations of noise. */
    private static final double FAR = 12;

    private final IntConsumer found;
    private float @Nullable [] head;

    /** {@code found} hears of each channel that is mended. */
    public Settled(Signal source, IntConsumer found) {
        super(source);
        this.found = found;
    }

    @Override
    public float[] read(long from, int count) {
        float[] values = source.read(from, count);
        if (from < HEAD) {
            if (head == null) {
                head = source.read(0, (int) Math.min(HEAD, length()));
                mend(head, channels(), found);
            }
            int skipped = (int) from * channels();
            System.arraycopy(head, skipped, values, 0, Math.min(values.length, head.length - skipped));
        }
        return values;
    }

    /** The same for a stream, whose first samples wait for the rest of the head only if a channel starts at zero. */
    public static Online online(int channels, IntConsumer found) {
        return new Online() {
            private float[] waiting = new float[0];
            private boolean settled;

            @Override
            public float[] push(float[] frames) {
                if (settled || frames.length == 0) {
                    return frames;
                }
                float[] all = Arrays.copyOf(waiting, waiting.length + frames.length);
                System.arraycopy(frames, 0, all, waiting.length, frames.length);
                if (all.length < HEAD * channels && startsAtZero(all, channels)) {
                    waiting = all;
                    return new float[0];
                }
                settled = true;
                mend(all, channels, found);
                return all;
            }
        };
    }

    private static boolean startsAtZero(float[] frames, int channels) {
        for (int c = 0; c < channels; c++) {
            if (frames[c] == 0) {
                return true;
            }
        }
        return false;
    }

    private static void mend(float[] frames, int channels, IntConsumer found) {
        double[] samples = new double[Math.min(HEAD, frames.length / channels)];
        for (int c = 0; c < channels && samples.length >= MIN_HEAD; c++) {
            if (frames[c] != 0) {
                continue;
            }
            for (int t = 0; t < samples.length; t++) {
                samples[t] = frames[t * channels + c];
            }
            int strays = strays(samples);
            for (int t = 0; t < strays; t++) {
                frames[t * channels + c] = (float) samples[strays];
            }
            if (strays > 0) {
                found.accept(c);
            }
        }
    }

    /** How many samples at the start lie far from the level of the rest. */
    private static int strays(double[] samples) {
        double level = median(samples);
        double spread =
                median(Arrays.stream(samples).map(x -> Math.abs(x - level)).toArray());
        int count = 0;
        while (Math.abs(samples[count] - level) > FAR * spread) {
            count++;
        }
        return count;
    }

    private static double median(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted[sorted.length / 2];
    }
}
