package org.neuroengine.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.neuroengine.engine.internal.backend.Recurrence;

/**
 * What it means to run a recurrent cell over ragged sequences in one or two directions, in primitives.
 *
 * @param outputs [rows, directions · hidden]
 * @param last the parts of the state, each [batch, directions · hidden]
 */
record Unrolled(Tensor outputs, List<Tensor> last) {
    /** One step on some rows of the input. The first part of the state is also the output. */
    @FunctionalInterface
    interface Transition {
        List<Tensor> next(int[] rows, List<Tensor> state);
    }

    static Unrolled of(Recurrence layout, List<Tensor> initial, IntFunction<Transition> ofDirection) {
        List<Unrolled> directions = IntStream.range(0, layout.directions())
                .mapToObj(d -> direction(layout, d, initial, ofDirection.apply(d)))
                .toList();
        return new Unrolled(
                Tensor.concat(1, directions.stream().map(Unrolled::outputs).toList()),
                join(1, directions.stream().map(Unrolled::last).toList()));
    }

    private static Unrolled direction(Recurrence layout, int d, List<Tensor> initial, Transition cell) {
        int[] order = layout.longestFirst();
        List<Tensor> state = each(
                initial,
                part -> part.slice(1, d * layout.hidden(), (d + 1) * layout.hidden())
                        .gather(order));
        List<List<Tensor>> states = new ArrayList<>();
        int[] place = new int[layout.rows()]; // of each row among the states, which are in order of steps
        for (int step = 0, next = 0; step < layout.length(order[0]); step++) {
            int[] rows = layout.rowsAt(d, order, step);
            state = cell.next(rows, each(state, part -> part.slice(0, 0, rows.length)));
            states.add(state);
            for (int row : rows) {
                place[row] = next++;
            }
        }
        int[] ends = IntStream.range(0, layout.batch())
                .map(b -> place[layout.row(d, b, layout.length(b) - 1)])
                .toArray();
        List<Tensor> all = join(0, states);
        return new Unrolled(all.get(0).gather(place), each(all, part -> part.gather(ends)));
    }

    private static List<Tensor> each(List<Tensor> state, UnaryOperator<Tensor> change) {
        return state.stream().map(change).toList();
    }

    /** Concatenates states part by part. */
    private static List<Tensor> join(int axis, List<List<Tensor>> states) {
        return IntStream.range(0, states.get(0).size())
                .mapToObj(part -> Tensor.concat(
                        axis, states.stream().map(state -> state.get(part)).toList()))
                .toList();
    }
}
