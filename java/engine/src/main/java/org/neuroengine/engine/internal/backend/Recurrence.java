package org.neuroengine.engine.internal.backend;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The geometry of a recurrent layer over sequences that lie end to end. Direction 1 runs from each sequence's end. */
public final class Recurrence {
    private final boolean lstm;
    private final int[] lengths;
    private final int[] starts;
    private final int inputs;
    private final int hidden;
    private final int directions;

    public Recurrence(boolean lstm, int[] lengths, int inputs, int hidden, int directions) {
        this.lstm = lstm;
        this.lengths = lengths;
        this.inputs = inputs;
        this.hidden = hidden;
        this.directions = directions;
        starts = Offsets.of(lengths);
    }

    /** If not, its cells are GRUs. */
    public boolean isLstm() {
        return lstm;
    }

    /** The columns of the weights. */
    public int gateWidth() {
        return (lstm ? 4 : 3) * hidden;
    }

    public int stateParts() {
        return lstm ? 2 : 1;
    }

    public int inputs() {
        return inputs;
    }

    public int hidden() {
        return hidden;
    }

    public int directions() {
        return directions;
    }

    public int batch() {
        return lengths.length;
    }

    public int rows() {
        return starts[lengths.length];
    }

    public int length(int sequence) {
        return lengths[sequence];
    }

    /** The row that a sequence reads at a step. */
    public int row(int direction, int sequence, int step) {
        return direction == 0 ? starts[sequence] + step : starts[sequence + 1] - 1 - step;
    }

    /** The sequences from longest to shortest: those still running at any step are a prefix of this order. */
    public int[] longestFirst() {
        return IntStream.range(0, batch())
                .boxed()
                .sorted(Comparator.comparingInt(sequence -> -lengths[sequence]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** The rows read at a step by those of {@code order}, a part of {@link #longestFirst}, that are still running. */
    public int[] rowsAt(int direction, int[] order, int step) {
        int running = 0;
        while (running < order.length && lengths[order[running]] > step) {
            running++;
        }
        int[] rows = new int[running];
        Arrays.setAll(rows, i -> row(direction, order[i], step));
        return rows;
    }
}
