package org.neuroengine.engine.internal.backend;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Series of one width that are laid end to end, each with noise from its own seed.
 *
 * <p>The generator is SplitMix64, whose n-th draw needs none before it. Draws 2c and 2c + 1 give the offset and the
 * fate of channel c. One draw for each value follows, in row-major order, and then those of the time masks.
 *
 * @param seeds one for each series, or none if there is no noise
 */
public record Assembly(List<HostSeries> series, NoiseLevels noise, long[] seeds) {
    /** 2⁶⁴ over the golden ratio. */
    public static final long GAMMA = 0x9E3779B97F4A7C15L;

    /** Gives the sum of four 16-bit numbers a variance of 1. */
    public static final float BELL_SCALE = (float) (Math.sqrt(3) / 65_536);

    public int width() {
        return series.get(0).width();
    }

    /** The number of values in a series. */
    public static int size(HostSeries one) {
        return Math.multiplyExact(one.length(), one.width());
    }

    /** A series' values, which must be as many as it says. */
    public static FloatBuffer read(HostSeries one) {
        FloatBuffer frames = one.frames();
        if (frames.remaining() != size(one)) {
            throw new IllegalArgumentException("sequences: a series of %s frames of %s gave %s values"
                    .formatted(one.length(), one.width(), frames.remaining()));
        }
        return frames;
    }

    public static long draw(long seed, long index) {
        long z = seed + (index + 1) * GAMMA;
        z = (z ^ z >>> 30) * 0xBF58476D1CE4E5B9L;
        z = (z ^ z >>> 27) * 0x94D049BB133111EBL;
        return z ^ z >>> 31;
    }

    /** The sum of four uniform numbers, with variance 1: near enough to Gaussian, and one draw. */
    public static float bell(long bits) {
        return ((short) bits + (short) (bits >> 16) + (short) (bits >> 32) + (short) (bits >> 48) + 2) * BELL_SCALE;
    }

    /** A channel is dropped if the top 53 bits of its draw are below this. */
    public long dropThreshold() {
        return (long) Math.ceil(noise.channelDropout() * 0x1p53);
    }

    /** What the channels that are kept are multiplied by. */
    public float keptGain() {
        return (float) (1 / (1 - noise.channelDropout()));
    }

    public float offset(int item, int channel) {
        return (float) (noise.offset() * bell(draw(seeds[item], 2L * channel)));
    }

    public float gain(int item, int channel) {
        return draw(seeds[item], 2L * channel + 1) >>> 11 < dropThreshold() ? 0 : keptGain();
    }

    /** [timeMasks, the first frame that is zeroed and the one after the last]. */
    public int[] masks(int item) {
        int frames = series.get(item).length();
        SplittableRandom random = new SplittableRandom(seeds[item] + (frames + 2L) * width() * GAMMA);
        int[] masks = new int[2 * noise.timeMasks()];
        for (int at = 0; at < masks.length; at += 2) {
            int length = random.nextInt((int) Math.ceil(noise.maskShare() * frames) + 1);
            masks[at] = random.nextInt(frames - length + 1);
            masks[at + 1] = masks[at] + length;
        }
        return masks;
    }

    /** A series with its noise. This is the op's definition. */
    public FloatBuffer values(int item) {
        FloatBuffer frames = read(series.get(item));
        if (noise.isNone()) {
            return frames;
        }
        int width = width();
        float[] offsets = new float[width];
        float[] gains = new float[width];
        for (int c = 0; c < width; c++) {
            offsets[c] = offset(item, c);
            gains[c] = gain(item, c);
        }
        float[] values = new float[frames.remaining()];
        frames.get(frames.position(), values);
        float white = (float) noise.white();
        long seed = seeds[item];
        for (int at = 0; at < values.length; at += width) {
            for (int c = 0; c < width; c++) {
                float added = white * bell(draw(seed, 2L * width + at + c));
                values[at + c] = (values[at + c] + offsets[c] + added) * gains[c];
            }
        }
        int[] masks = masks(item);
        for (int at = 0; at < masks.length; at += 2) {
            Arrays.fill(values, masks[at] * width, masks[at + 1] * width, 0);
        }
        return FloatBuffer.wrap(values);
    }
}
