package org.neuroengine.cuda.internal;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Cell;
import org.neuroengine.engine.Shape;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Recurrence;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Workspace;

/** A recurrent layer on cuBLAS and the kernels of {@code recurrent.cu}, which gives the arrays' shapes. */
final class CudaRecurrent implements FusedKernels.RecurrentBackward {
    private final CudaKernels cuda;
    private final Recurrence layout;
    private final SortedStates states;
    private final Blas.Operand x;
    private final Affine weights;
    private final String kernel;
    private final int hidden;
    private final int fed;
    private final Storage gates;
    private final Storage recalled;
    private final List<Storage> before;

    CudaRecurrent(
            CudaKernels cuda, Recurrence layout, SortedStates states, Storage x, Affine weights, Workspace workspace) {
        this.cuda = cuda;
        this.layout = layout;
        this.states = states;
        this.x = new Blas.Operand(x, layout.inputs());
        this.weights = weights;
        kernel = layout.cell() == Cell.LSTM ? "lstm_step" : "gru_step";
        hidden = layout.hidden();
        fed = layout.gateWidth();
        gates = workspace.take(
                Shape.of(layout.directions(), layout.rows(), 4 * hidden).elements());
        recalled = workspace.take(layout.directions() * layout.batch() * fed);
        before = Stream.generate(() -> workspace.take(layout.directions() * layout.rows() * hidden))
                .limit(layout.stateParts())
                .toList();
    }

    FusedKernels.RecurrentBackward forward(List<Storage> initial, Storage y, List<Storage> last) {
        List<Storage> state = states.sorted(initial);
        Storage lanes = lanes();
        for (int d = 0; d < layout.directions(); d++) {
            cuda.blas()
                    .multiply(
                            new Product(layout.rows(), fed, layout.inputs(), false, false),
                            x,
                            rowsOf(weights, d, 0),
                            false,
                            gates(d, 0));
        }
        for (int step = 0; step < states.steps(); step++) {
            int running = layout.rowsAt(0, states.order, step).length;
            for (int d = 0; d < layout.directions(); d++) {
                cuda.blas()
                        .multiply(
                                new Product(running, fed, hidden, false, false),
                                slots(state.get(0), d, hidden),
                                rowsOf(weights, d, layout.inputs()),
                                false,
                                slots(recalled, d, fed));
            }
            launch(kernel, lanes, step, running, weights.bias(), state, before, y);
        }
        states.restore(state, last);
        return this;
    }

    @Override
    public void run(
            Storage dy, List<Storage> dLast, @Nullable Storage dx, @Nullable Affine dWeights, List<Storage> dInitial) {
        List<Storage> dState = states.sorted(dLast);
        Storage lanes = lanes();
        int inputs = layout.inputs();
        int rows = layout.rows();
        for (int step = states.steps() - 1; step >= 0; step--) {
            int running = layout.rowsAt(0, states.order, step).length;
            launch(kernel + "_backward", lanes, step, running, dState, before.get(before.size() - 1), dy);
            for (int d = 0; d < layout.directions(); d++) {
                cuda.blas()
                        .multiply(
                                new Product(running, hidden, fed, false, true),
                                slots(recalled, d, fed),
                                rowsOf(weights, d, inputs),
                                true,
                                slots(dState.get(0), d, hidden));
            }
        }
        states.restore(dState, dInitial);
        for (int d = 0; d < layout.directions(); d++) {
            if (dx != null) {
                cuda.blas()
                        .multiply(
                                new Product(rows, inputs, fed, false, true),
                                gates(d, 0),
                                rowsOf(weights, d, 0),
                                d > 0,
                                new Blas.Operand(dx, inputs));
            }
            if (dWeights != null) {
                Blas.Operand previous = new Blas.Operand(before.get(0), (long) d * rows * hidden, hidden);
                cuda.blas()
                        .multiply(
                                new Product(inputs, fed, rows, true, false),
                                x,
                                gates(d, 0),
                                true,
                                rowsOf(dWeights, d, 0));
                cuda.blas()
                        .multiply(
                                new Product(hidden, fed, rows, true, false),
                                previous,
                                gates(d, 4 * hidden - fed),
                                true,
                                rowsOf(dWeights, d, inputs));
                cuda.kernels()
                        .addRows(gates(d, 0).start(), rows, 4 * hidden, Memory.at(dWeights.bias(), 4L * d * hidden));
            }
        }
    }

    private void launch(String name, Storage lanes, int step, int running, Object... rest) {
        List<Object> common = List.of(
                lanes, step, running, layout.batch(), layout.rows(), hidden, layout.directions(), gates, recalled);
        cuda.kernels()
                .overElements(
                        name,
                        (long) layout.directions() * running * hidden,
                        Stream.concat(Stream.of(common), Stream.of(rest)).toArray());
    }

    private Storage lanes() {
        return cuda.gpu()
                .table(IntStream.of(states.order)
                        .flatMap(sequence -> IntStream.of(layout.row(0, sequence, 0), layout.length(sequence)))
                        .toArray());
    }

    private Blas.Operand gates(int d, int column) {
        return new Blas.Operand(gates, 4L * d * layout.rows() * hidden + column, 4 * hidden);
    }

    private Blas.Operand slots(Storage storage, int d, int width) {
        return new Blas.Operand(storage, (long) d * layout.batch() * width, width);
    }

    private Blas.Operand rowsOf(Affine of, int d, int row) {
        return new Blas.Operand(of.weight(), ((long) d * (layout.inputs() + hidden) + row) * fed, fed);
    }
}
