package org.neuroengine.engine;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * A batch of sequences of different lengths. Their frames lie end to end in one tensor [all frames, width], so there is
 * no padding to compute or to mask.
 */
public final class Sequences {
    private final Tensor frames;
    private final int[] lengths;

    public Sequences(Tensor frames, int... lengths) {
        this.frames = frames;
        this.lengths = lengths.clone();
        Rule.require(
                Arrays.stream(lengths).allMatch(length -> length >= 1), "sequences: each needs at least one frame");
        long total = Arrays.stream(lengths).asLongStream().sum();
        Rule.require(
                frames.shape().rank() == 2 && frames.size(0) == total,
                "sequences: lengths that add up to %d need frames [%d, width], got %s",
                total,
                total,
                frames.shape());
    }

    public Tensor frames() {
        return frames;
    }

    public int[] lengths() {
        return lengths.clone();
    }

    public int count() {
        return lengths.length;
    }

    public int width() {
        return frames.size(1);
    }

    /** Applies a function that treats each frame alone. */
    public Sequences map(UnaryOperator<Tensor> perFrame) {
        return new Sequences(perFrame.apply(frames), lengths);
    }

    /** Each sequence from its last frame to its first. */
    public Sequences reversed() {
        int[] rows = new int[frames.size(0)];
        int start = 0;
        for (int length : lengths) {
            for (int t = 0; t < length; t++) {
                rows[start + t] = start + length - 1 - t;
            }
            start += length;
        }
        return map(all -> Layout.gather(all, rows));
    }
}
