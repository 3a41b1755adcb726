package org.neuroengine.engine.internal.backend;

import java.util.Arrays;

/** The geometry of attention: each query makes a pair with every frame of one sequence. */
public final class Attending {
    private final int[] sequences;
    private final int[] frameStarts;
    private final int[] pairStarts;
    private final int units;
    private final int width;

    /** Keys have {@code units} values and frames {@code width}. */
    public Attending(int[] lengths, int[] sequences, int units, int width) {
        this.sequences = sequences;
        this.units = units;
        this.width = width;
        frameStarts = Offsets.of(lengths);
        pairStarts = Offsets.of(
                Arrays.stream(sequences).map(sequence -> lengths[sequence]).toArray());
    }

    public int units() {
        return units;
    }

    public int width() {
        return width;
    }

    public int queries() {
        return sequences.length;
    }

    public int pairs() {
        return pairStarts[sequences.length];
    }

    public int firstFrame(int query) {
        return frameStarts[sequences[query]];
    }

    public int frames(int query) {
        return pairStarts[query + 1] - pairStarts[query];
    }

    public int firstPair(int query) {
        return pairStarts[query];
    }

    /** The queries of each sequence. */
    public Offsets.Groups bySequence() {
        return Offsets.group(sequences, frameStarts.length - 1);
    }
}
