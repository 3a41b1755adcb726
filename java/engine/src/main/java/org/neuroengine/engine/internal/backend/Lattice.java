package org.neuroengine.engine.internal.backend;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The alignments of a CTC loss.
 *
 * @param starts the first row of each sequence, and the number of rows
 * @param states each sequence's labels, with a blank before, between and after them
 */
public record Lattice(int[] starts, List<int[]> states, int classes) {
    public static Lattice of(int[] lengths, List<int[]> labels, int classes) {
        List<int[]> states = labels.stream()
                .map(target -> IntStream.rangeClosed(0, 2 * target.length)
                        .map(s -> s % 2 == 0 ? 0 : target[s / 2])
                        .toArray())
                .toList();
        return new Lattice(Offsets.of(lengths), states, classes);
    }

    /** Whether the blank before a state may be passed over. */
    public static boolean canSkipTo(int[] states, int s) {
        return s >= 2 && s < states.length && states[s] != states[s - 2];
    }

    public int rows() {
        return starts[states.size()];
    }
}
