package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Cell;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Recurrence;
import org.neuroengine.engine.internal.backend.Reduction;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Unary;
import org.neuroengine.engine.internal.backend.Workspace;

/**
 * A recurrent layer. Everything that does not depend on the previous step is one product over all rows: the inputs'
 * projection, their gradient and the weights' gradients. The steps between use recurrent weights that are packed once.
 */
final class CpuRecurrent implements FusedKernels.RecurrentBackward {
    private final CpuKernels cpu;
    private final Loops loops;
    private final Gemm gemm;
    private final Recurrence layout;
    private final boolean lstm;
    private final int hidden;
    private final int width; // of a row of gates
    private final int fed; // the gates that each product feeds: the first ones from the input, the last from the state
    private final Matrix x;
    private final Affine weights;
    private final List<Storage> initial;
    private final Workspace workspace;
    private final float[] zeros;

    // One of each for a direction.
    private final float[][] gates; // [rows, width]: activated; after the backward pass, their inputs' gradients
    private final float[][] cells; // [rows, hidden], of an LSTM
    private final float[][] previous; // [rows, hidden]: the hidden state that each row starts from

    CpuRecurrent(
            CpuKernels cpu, Recurrence layout, float[] x, Affine weights, List<Storage> initial, Workspace workspace) {
        this.cpu = cpu;
        this.layout = layout;
        this.x = Matrix.dense(x, 0, layout.inputs());
        this.weights = weights;
        this.initial = initial;
        this.workspace = workspace;
        loops = cpu.loops();
        gemm = cpu.gemm();
        lstm = layout.cell() == Cell.LSTM;
        hidden = layout.hidden();
        width = 4 * hidden;
        fed = layout.gateWidth();
        gates = take(Math.multiplyExact(layout.rows(), width));
        cells = take(lstm ? layout.rows() * hidden : 1);
        previous = take(layout.rows() * hidden);
        zeros = new float[hidden];
    }

    private float[][] take(int elements) {
        float[][] arrays = new float[layout.directions()][];
        Arrays.setAll(arrays, direction -> of(workspace.take(elements)));
        return arrays;
    }

    /** Packing pays only if the weights are used again, and by more rows than a product can stream past. */
    private Gemm.Right recurrentWeights(int d, boolean transposed) {
        int k = transposed ? fed : hidden;
        int n = transposed ? hidden : fed;
        Gemm.Right right = new Gemm.Plain(rowsOf(weights, d, layout.inputs()), transposed, k, n);
        boolean once = layout.rows() == layout.batch() || (!transposed && layout.batch() <= Gemm.STREAMED_ROWS);
        return once
                ? right
                : gemm.pack(
                        rowsOf(weights, d, layout.inputs()),
                        transposed,
                        k,
                        n,
                        of(workspace.take(gemm.packedSize(k, n))));
    }

    void forward(float[] y, List<Storage> last) {
        Gemm.Right[] recurrent = new Gemm.Right[layout.directions()];
        for (int d = 0; d < recurrent.length; d++) {
            gemm.multiply(
                    new Product(layout.rows(), fed, layout.inputs(), false, false),
                    x,
                    rowsOf(weights, d, 0),
                    Gemm.Base.bias(of(weights.bias()), d * width),
                    Matrix.dense(gates[d], 0, width));
            recurrent[d] = recurrentWeights(d, false);
        }
        Lanes.run(cpu.workers(), layout, (d, order, slot) -> {
            for (int sequence : order) {
                float[] start = initial.isEmpty() ? zeros : of(initial.get(0));
                System.arraycopy(
                        start,
                        initial.isEmpty() ? 0 : column(sequence, d),
                        previous[d],
                        layout.row(d, sequence, 0) * hidden,
                        hidden);
            }
            for (int step = 0; step < layout.length(order[0]); step++) {
                int[] rows = layout.rowsAt(d, order, step);
                for (int row : rows) {
                    System.arraycopy(of(weights.bias()), d * width + fed, gates[d], row * width + fed, width - fed);
                }
                if (step > 0 || !initial.isEmpty()) {
                    gemm.multiply(
                            rows.length,
                            new Matrix.Picked(previous[d], 0, rows, hidden),
                            recurrent[d],
                            Gemm.Base.RESULT,
                            stateGates(d, rows));
                }
                for (int i = 0; i < rows.length; i++) {
                    advance(d, order[i], step, y, last);
                }
            }
        });
    }

    private void advance(int d, int sequence, int step, float[] y, List<Storage> last) {
        int row = layout.row(d, sequence, step);
        float[] g = gates[d];
        int at = row * width;
        int out = column(row, d);
        if (lstm) {
            loops.map(Unary.SIGMOID, g, at, g, at, 2 * hidden);
            loops.map(Unary.TANH, g, at + 2 * hidden, g, at + 2 * hidden, hidden);
            loops.map(Unary.SIGMOID, g, at + 3 * hidden, g, at + 3 * hidden, hidden);
            loops.cells()
                    .lstm(
                            g,
                            at,
                            cellsBefore(d, step),
                            cellBefore(d, sequence, step),
                            cells[d],
                            row * hidden,
                            0,
                            hidden);
            loops.map(Unary.TANH, cells[d], row * hidden, y, out, hidden);
            loops.zip(Binary.MULTIPLY, g, at + 3 * hidden, y, out, y, out, hidden);
        } else {
            loops.map(Unary.SIGMOID, g, at + hidden, g, at + hidden, 2 * hidden);
            loops.addProduct(g, at + hidden, g, at + 3 * hidden, g, at, hidden);
            loops.map(Unary.TANH, g, at, g, at, hidden);
            loops.cells().gru(g, at, previous[d], row * hidden, y, out, 0, hidden);
        }
        if (step + 1 < layout.length(sequence)) {
            System.arraycopy(y, out, previous[d], layout.row(d, sequence, step + 1) * hidden, hidden);
            return;
        }
        System.arraycopy(y, out, of(last.get(0)), column(sequence, d), hidden);
        if (lstm) {
            System.arraycopy(cells[d], row * hidden, of(last.get(1)), column(sequence, d), hidden);
        }
    }

    @Override
    public void run(
            Storage dy, List<Storage> dLast, @Nullable Storage dx, @Nullable Affine dWeights, List<Storage> dInitial) {
        float[][] dBiases =
                take(layout.batch() * width); // each sequence's own sum, taken while its rows are in the cache
        stepsBackward(of(dy), dLast, dInitial, dBiases);
        int rows = layout.rows();
        int inputs = layout.inputs();
        for (int d = 0; d < layout.directions(); d++) {
            Matrix dGates = Matrix.dense(gates[d], 0, width);
            if (dx != null) {
                Gemm.Base base = d == 0 ? Gemm.Base.ZERO : Gemm.Base.RESULT;
                gemm.multiply(
                        new Product(rows, inputs, fed, false, true),
                        dGates,
                        rowsOf(weights, d, 0),
                        base,
                        Matrix.dense(of(dx), 0, inputs));
            }
            if (dWeights != null) {
                gemm.multiply(
                        new Product(inputs, fed, rows, true, false),
                        x,
                        dGates,
                        Gemm.Base.RESULT,
                        rowsOf(dWeights, d, 0));
                gemm.multiply(
                        new Product(hidden, fed, rows, true, false),
                        Matrix.dense(previous[d], 0, hidden),
                        Matrix.dense(gates[d], width - fed, width),
                        Gemm.Base.RESULT,
                        rowsOf(dWeights, d, inputs));
                float[] sums = new float[width];
                cpu.reduction().reduce(Reduction.SUM, new Fold(1, layout.batch(), width), dBiases[d], sums, 0);
                loops.add(sums, 0, of(dWeights.bias()), d * width, width);
            }
        }
    }

    private void stepsBackward(float[] dy, List<Storage> dLast, List<Storage> dInitial, float[][] dBiases) {
        Gemm.Right[] transposed = new Gemm.Right[layout.directions()];
        Arrays.setAll(transposed, d -> recurrentWeights(d, true));
        int state = layout.stateParts() * hidden;
        float[] dState = of(workspace.take(layout.directions() * layout.batch() * state)); // [slots, parts, hidden]
        Lanes.run(cpu.workers(), layout, (d, order, slot) -> {
            float[] squashed = new float[hidden];
            for (int i = 0; i < order.length; i++) {
                Arrays.fill(dBiases[d], order[i] * width, (order[i] + 1) * width, 0);
                for (int part = 0; part < dLast.size(); part++) {
                    System.arraycopy(
                            of(dLast.get(part)),
                            column(order[i], d),
                            dState,
                            (slot + i) * state + part * hidden,
                            hidden);
                }
            }
            for (int step = layout.length(order[0]) - 1; step >= 0; step--) {
                int[] rows = layout.rowsAt(d, order, step);
                for (int i = 0; i < rows.length; i++) {
                    retreat(d, order[i], step, dy, dState, (slot + i) * state, squashed);
                    loops.add(gates[d], rows[i] * width, dBiases[d], order[i] * width, width);
                }
                if (step > 0 || !dInitial.isEmpty()) {
                    gemm.multiply(
                            rows.length,
                            stateGates(d, rows),
                            transposed[d],
                            lstm ? Gemm.Base.ZERO : Gemm.Base.RESULT,
                            Matrix.dense(dState, slot * state, state));
                }
            }
            for (int i = 0; i < order.length; i++) {
                for (int part = 0; part < dInitial.size(); part++) {
                    System.arraycopy(
                            dState,
                            (slot + i) * state + part * hidden,
                            of(dInitial.get(part)),
                            column(order[i], d),
                            hidden);
                }
            }
        });
    }

    private void retreat(int d, int sequence, int step, float[] dy, float[] dState, int at, float[] squashed) {
        int row = layout.row(d, sequence, step);
        loops.add(dy, column(row, d), dState, at, hidden);
        if (lstm) {
            loops.map(Unary.TANH, cells[d], row * hidden, squashed, 0, hidden);
            loops.cells()
                    .lstmBackward(
                            gates[d],
                            row * width,
                            cellsBefore(d, step),
                            cellBefore(d, sequence, step),
                            squashed,
                            dState,
                            at,
                            0,
                            hidden);
        } else {
            loops.cells().gruBackward(gates[d], row * width, previous[d], row * hidden, dState, at, 0, hidden);
        }
        loops.flush(gates[d], row * width, width);
        loops.flush(dState, at, layout.stateParts() * hidden);
    }

    private Matrix stateGates(int d, int[] rows) {
        return new Matrix.Picked(gates[d], width - fed, rows, width);
    }

    /** A direction's matrix from one of its rows on: the input weights start at 0, the recurrent ones after them. */
    private Matrix rowsOf(Affine of, int d, int row) {
        return Matrix.dense(of(of.weight()), (d * (layout.inputs() + hidden) + row) * fed, fed);
    }

    /** Where a direction's part of a row starts in a matrix [rows, directions · hidden]. */
    private int column(int row, int d) {
        return (row * layout.directions() + d) * hidden;
    }

    private float[] cellsBefore(int d, int step) {
        return step > 0 ? cells[d] : initial.isEmpty() ? zeros : of(initial.get(1));
    }

    private int cellBefore(int d, int sequence, int step) {
        return step > 0 ? layout.row(d, sequence, step - 1) * hidden : initial.isEmpty() ? 0 : column(sequence, d);
    }
}
