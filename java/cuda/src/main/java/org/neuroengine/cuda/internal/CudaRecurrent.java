package org.neuroengine.cuda.internal;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Shape;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Recurrence;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Workspace;

/** A recurrent layer on cuBLAS and the kernels of {@code recurrent.cu}, which gives the arrays' shapes. Each product is batched over the directions. */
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
        kernel = layout.isLstm() ? "lstm_step" : "gru_step";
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
        Blas.Operand h = slots(state.get(0), hidden);
        Blas.Operand ofState = rowsOf(weights, layout.inputs());
        multiply(
                new Product(layout.rows(), fed, layout.inputs(), false, false), x, rowsOf(weights, 0), false, gates(0));
        for (int step = 0; step < states.steps(); step++) {
            Product recall = new Product(states.running[step], fed, hidden, false, false);
            multiply(recall, h, ofState, false, slots(recalled, fed));
            launch(kernel, step, List.of(weights.bias(), state, before, y));
        }
        states.restore(state, last);
        return this;
    }

    @Override
    public void run(
            Storage dy, List<Storage> dLast, @Nullable Storage dx, @Nullable Affine dWeights, List<Storage> dInitial) {
        List<Storage> dState = states.sorted(dLast);
        Blas.Operand dh = slots(dState.get(0), hidden);
        Blas.Operand ofState = rowsOf(weights, layout.inputs());
        String backward = kernel + "_backward";
        for (int step = states.steps() - 1; step >= 0; step--) {
            launch(backward, step, List.of(dState, before.get(before.size() - 1), dy));
            Product recall = new Product(states.running[step], hidden, fed, false, true);
            multiply(recall, slots(recalled, fed), ofState, true, dh);
        }
        states.restore(dState, dInitial);
        if (dx != null) {
            toInput(dx);
        }
        if (dWeights != null) {
            toWeights(dWeights);
        }
    }

    /** The directions add to the same values, so they take turns. */
    private void toInput(Storage dx) {
        Product product = new Product(layout.rows(), layout.inputs(), fed, false, true);
        Blas.Operand sum = new Blas.Operand(dx, layout.inputs());
        for (int d = 0; d < layout.directions(); d++) {
            cuda.blas().multiply(1, product, gates(0).get(d), rowsOf(weights, 0).get(d), d > 0, sum);
        }
    }

    private void toWeights(Affine dWeights) {
        int rows = layout.rows();
        int inputs = layout.inputs();
        Blas.Operand previous = new Blas.Operand(before.get(0), hidden, (long) rows * hidden);
        multiply(new Product(inputs, fed, rows, true, false), x, gates(0), true, rowsOf(dWeights, 0));
        multiply(
                new Product(hidden, fed, rows, true, false),
                previous,
                gates(4 * hidden - fed),
                true,
                rowsOf(dWeights, inputs));
        cuda.kernels().addSums(new Fold(layout.directions(), rows, 4 * hidden), gates, dWeights.bias());
    }

    private void multiply(Product product, Blas.Operand a, Blas.Operand b, boolean add, Blas.Operand c) {
        cuda.blas().multiply(layout.directions(), product, a, b, add, c);
    }

    private void launch(String name, int step, List<Object> rest) {
        int running = states.running[step];
        List<Object> sizes = List.of(step, running, layout.batch(), layout.rows(), hidden, layout.directions());
        long units = (long) layout.directions() * running * hidden;
        cuda.kernels().overElements(name, units, states.lanes, sizes, gates, recalled, rest);
    }

    private Blas.Operand gates(int column) {
        return new Blas.Operand(Memory.at(gates, column), 4 * hidden, 4L * layout.rows() * hidden);
    }

    private Blas.Operand slots(Storage storage, int width) {
        return new Blas.Operand(storage, width, (long) layout.batch() * width);
    }

    private Blas.Operand rowsOf(Affine of, int row) {
        return new Blas.Operand(Memory.at(of.weight(), (long) row * fed), fed, (long) (layout.inputs() + hidden) * fed);
    }
}
