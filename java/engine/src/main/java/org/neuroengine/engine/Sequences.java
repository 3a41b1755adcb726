package org.neuroengine.engine;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.neuroengine.engine.internal.backend.Offsets;
import org.neuroengine.engine.internal.backend.Windows;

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

    /** The means of each {@code size} frames in turn. Frames left over at the end of a sequence are dropped. */
    public Sequences pooled(int size) {
        Rule.require(
                size >= 1 && Arrays.stream(lengths).allMatch(length -> length >= size),
                "pooled: each sequence must fill a window of %d",
                size);
        int[] counts = Arrays.stream(lengths).map(length -> length / size).toArray();
        int[] rows = new Windows(lengths, counts, new int[lengths.length], size, size, width(), width()).taps();
        Tensor windows = rows.length == frames.size(0) ? frames : Layout.gather(frames, rows);
        return new Sequences(windows.reshape(rows.length / size, size, width()).mean(1), counts);
    }

    /**
     * Each frame as a mean of those up to {@code radius} away, weighted by a Gaussian whose deviation counts frames.
     * Zeros lie beyond a sequence's ends.
     */
    public Sequences smoothed(double deviation, int radius) {
        return map(all -> Smoothing.apply(all, lengths, deviation, radius));
    }

    /** Some of the sequences, in any order. */
    public Sequences select(int... sequences) {
        int[] starts = Offsets.of(lengths);
        Rule.require(
                Arrays.stream(sequences).allMatch(i -> i >= 0 && i < lengths.length),
                "select: there are %d sequences, got %s",
                lengths.length,
                Arrays.toString(sequences));
        int[] rows = Arrays.stream(sequences)
                .flatMap(i -> IntStream.range(starts[i], starts[i + 1]))
                .toArray();
        return new Sequences(
                Layout.gather(frames, rows),
                Arrays.stream(sequences).map(i -> lengths[i]).toArray());
    }
}
