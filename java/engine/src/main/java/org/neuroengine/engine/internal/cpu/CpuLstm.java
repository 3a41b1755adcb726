package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.FusedKernels.LstmState;
import org.neuroengine.engine.internal.backend.FusedKernels.LstmWeights;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Recurrence;
import org.neuroengine.engine.internal.backend.Reduction;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Unary;
import org.neuroengine.engine.internal.backend.Workspace;

/**
 * An LSTM layer. Everything that does not depend on the previous step is one product over all rows: the inputs'
 * projection, their gradient and the weights' gradients. The steps between use recurrent weights that are packed once.
 */
final class CpuLstm implements FusedKernels.LstmBackward {
    private final CpuKernels cpu;
    private final Loops loops;
    private final Gemm gemm;
    private final Recurrence layout;
    private final int hidden;
    private final int width; // of the four gates
    private final Matrix x;
    private final LstmWeights weights;
    private final @Nullable LstmState initial;
    private final Workspace workspace;

    // One of each for a direction.
    private final float[][] gates; // [rows, width]: activated; after the backward pass, their inputs' gradients
    private final float[][] cells; // [rows, hidden]
    private final float[][] previous; // [rows, hidden]: the hidden state that each row starts from
    private final float[][] panels; // the packed recurrent weights, or their transpose
    private final float[] zeros;

    CpuLstm(
            CpuKernels cpu,
            Recurrence layout,
            float[] x,
            LstmWeights weights,
            @Nullable LstmState initial,
            Workspace workspace) {
        this.cpu = cpu;
        this.layout = layout;
        this.x = Matrix.dense(x, 0, layout.inputs());
        this.weights = weights;
        this.initial = initial;
        this.workspace = workspace;
        loops = cpu.loops();
        gemm = cpu.gemm();
        hidden = layout.hidden();
        width = 4 * hidden;
        gates = take(Math.multiplyExact(layout.rows(), width));
        cells = take(layout.rows() * hidden);
        previous = take(layout.rows() * hidden);
        panels = take(Math.max(gemm.packedSize(hidden, width), gemm.packedSize(width, hidden)));
        zeros = new float[layout.directions() * hidden];
    }

    private float[][] take(int elements) {
        float[][] arrays = new float[layout.directions()][];
        Arrays.setAll(arrays, direction -> of(workspace.take(elements)));
        return arrays;
    }

    void forward(float[] y, LstmState last) {
        Gemm.Packed[] recurrent = new Gemm.Packed[layout.directions()];
        for (int d = 0; d < recurrent.length; d++) {
            gemm.multiply(
                    new Product(layout.rows(), width, layout.inputs(), false, false),
                    x,
                    rowsOf(weights, d, 0),
                    Gemm.Base.bias(of(weights.bias()), d * width),
                    Matrix.dense(gates[d], 0, width));
            recurrent[d] = gemm.pack(rowsOf(weights, d, layout.inputs()), false, hidden, width, panels[d]);
        }
        Lanes.run(cpu.workers(), layout, (d, order, slot) -> {
            for (int sequence : order) {
                float[] start = initial == null ? zeros : of(initial.hidden());
                int from = initial == null ? 0 : column(sequence, d);
                System.arraycopy(start, from, previous[d], layout.row(d, sequence, 0) * hidden, hidden);
            }
            for (int step = 0; step < layout.length(order[0]); step++) {
                int[] rows = layout.rowsAt(d, order, step);
                if (step > 0 || initial != null) {
                    Matrix states = new Matrix.Picked(previous[d], rows, hidden);
                    gemm.multiply(
                            rows.length,
                            states,
                            recurrent[d],
                            Gemm.Base.RESULT,
                            new Matrix.Picked(gates[d], rows, width));
                }
                for (int i = 0; i < rows.length; i++) {
                    advance(d, order[i], step, y, last);
                }
            }
        });
    }

    private void advance(int d, int sequence, int step, float[] y, LstmState last) {
        int row = layout.row(d, sequence, step);
        float[] g = gates[d];
        int at = row * width;
        int out = column(row, d);
        loops.map(Unary.SIGMOID, g, at, g, at, 2 * hidden);
        loops.map(Unary.TANH, g, at + 2 * hidden, g, at + 2 * hidden, hidden);
        loops.map(Unary.SIGMOID, g, at + 3 * hidden, g, at + 3 * hidden, hidden);
        loops.lstmCell(g, at, cellsBefore(d, step), cellBefore(d, sequence, step), cells[d], row * hidden, 0, hidden);
        loops.map(Unary.TANH, cells[d], row * hidden, y, out, hidden);
        loops.zip(Binary.MULTIPLY, g, at + 3 * hidden, y, out, y, out, hidden);
        if (step + 1 < layout.length(sequence)) {
            System.arraycopy(y, out, previous[d], layout.row(d, sequence, step + 1) * hidden, hidden);
        } else {
            System.arraycopy(y, out, of(last.hidden()), column(sequence, d), hidden);
            System.arraycopy(cells[d], row * hidden, of(last.cell()), column(sequence, d), hidden);
        }
    }

    @Override
    public void run(
            Storage dy,
            LstmState dLast,
            @Nullable Storage dx,
            @Nullable LstmWeights dWeights,
            @Nullable LstmState dInitial) {
        stepsBackward(of(dy), dLast, dInitial);
        int rows = layout.rows();
        int inputs = layout.inputs();
        for (int d = 0; d < layout.directions(); d++) {
            Matrix dGates = Matrix.dense(gates[d], 0, width);
            if (dx != null) {
                Gemm.Base base = d == 0 ? Gemm.Base.ZERO : Gemm.Base.RESULT;
                Product product = new Product(rows, inputs, width, false, true);
                gemm.multiply(product, dGates, rowsOf(weights, d, 0), base, Matrix.dense(of(dx), 0, inputs));
            }
            if (dWeights != null) {
                Matrix states = Matrix.dense(previous[d], 0, hidden);
                gemm.multiply(
                        new Product(inputs, width, rows, true, false),
                        x,
                        dGates,
                        Gemm.Base.ZERO,
                        rowsOf(dWeights, d, 0));
                gemm.multiply(
                        new Product(hidden, width, rows, true, false),
                        states,
                        dGates,
                        Gemm.Base.ZERO,
                        rowsOf(dWeights, d, inputs));
                cpu.reduction()
                        .reduce(Reduction.SUM, new Fold(1, rows, width), gates[d], of(dWeights.bias()), d * width);
            }
        }
    }

    private void stepsBackward(float[] dy, LstmState dLast, @Nullable LstmState dInitial) {
        Gemm.Packed[] transposed = new Gemm.Packed[layout.directions()];
        Arrays.setAll(transposed, d -> gemm.pack(rowsOf(weights, d, layout.inputs()), true, width, hidden, panels[d]));
        int pair = 2 * hidden;
        float[] dState = of(workspace.take(layout.directions() * layout.batch() * pair)); // [slots, hidden and cell]
        Lanes.run(cpu.workers(), layout, (d, order, slot) -> {
            float[] squashed = new float[hidden];
            for (int i = 0; i < order.length; i++) {
                System.arraycopy(of(dLast.hidden()), column(order[i], d), dState, (slot + i) * pair, hidden);
                System.arraycopy(of(dLast.cell()), column(order[i], d), dState, (slot + i) * pair + hidden, hidden);
            }
            for (int step = layout.length(order[0]) - 1; step >= 0; step--) {
                int[] rows = layout.rowsAt(d, order, step);
                for (int i = 0; i < rows.length; i++) {
                    retreat(d, order[i], step, dy, dState, (slot + i) * pair, squashed);
                }
                if (step > 0 || dInitial != null) {
                    Matrix dGates = new Matrix.Picked(gates[d], rows, width);
                    gemm.multiply(
                            rows.length,
                            dGates,
                            transposed[d],
                            Gemm.Base.ZERO,
                            Matrix.dense(dState, slot * pair, pair));
                }
            }
            for (int i = 0; i < order.length && dInitial != null; i++) {
                System.arraycopy(dState, (slot + i) * pair, of(dInitial.hidden()), column(order[i], d), hidden);
                System.arraycopy(dState, (slot + i) * pair + hidden, of(dInitial.cell()), column(order[i], d), hidden);
            }
        });
    }

    private void retreat(int d, int sequence, int step, float[] dy, float[] dState, int at, float[] squashed) {
        int row = layout.row(d, sequence, step);
        loops.add(dy, column(row, d), dState, at, hidden);
        loops.map(Unary.TANH, cells[d], row * hidden, squashed, 0, hidden);
        loops.lstmCellBackward(
                gates[d],
                row * width,
                cellsBefore(d, step),
                cellBefore(d, sequence, step),
                squashed,
                dState,
                at,
                0,
                hidden);
        loops.flush(gates[d], row * width, width);
        loops.flush(dState, at + hidden, hidden);
    }

    /** A direction's matrix from one of its rows on: the input weights start at 0, the recurrent ones after them. */
    private Matrix rowsOf(LstmWeights of, int d, int row) {
        return Matrix.dense(of(of.matrix()), (d * (layout.inputs() + hidden) + row) * width, width);
    }

    /** Where a direction's part of a row starts in a matrix [rows, directions · hidden]. */
    private int column(int row, int d) {
        return (row * layout.directions() + d) * hidden;
    }

    private float[] cellsBefore(int d, int step) {
        return step > 0 ? cells[d] : initial == null ? zeros : of(initial.cell());
    }

    private int cellBefore(int d, int sequence, int step) {
        return step > 0 ? layout.row(d, sequence, step - 1) * hidden : initial == null ? 0 : column(sequence, d);
    }
}
