package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Recurrence;
import org.neuroengine.engine.internal.backend.Reduction;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Workspace;
import org.neuroengine.engine.internal.cpu.CellStep.Direction;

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
    private final Direction[] directions;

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
        lstm = layout.isLstm();
        hidden = layout.hidden();
        width = 4 * hidden;
        fed = layout.gateWidth();
        zeros = new float[hidden];
        float[][] gates = take(Math.multiplyExact(layout.rows(), width));
        float[][] cells = take(lstm ? layout.rows() * hidden : 1);
        float[][] previous = take(layout.rows() * hidden);
        directions = new Direction[layout.directions()];
        Arrays.setAll(
                directions, d -> new Direction(lstm, hidden, d, directions.length, gates[d], cells[d], previous[d]));
    }

    /** An array for each direction. */
    private float[][] take(int elements) {
        float[][] arrays = new float[layout.directions()][];
        Arrays.setAll(arrays, direction -> of(workspace.take(elements)));
        return arrays;
    }

    /** Packing pays only if the weights are used again, and by more rows than a product can stream past. */
    private boolean packs(boolean transposed) {
        return layout.rows() > layout.batch() && (transposed || layout.batch() > Gemm.STREAMED_ROWS);
    }

    private float[][] takePanels(boolean transposed) {
        return take(!packs(transposed) ? 1 : transposed ? gemm.packedSize(fed, hidden) : gemm.packedSize(hidden, fed));
    }

    private Gemm.Right recurrentWeights(int d, boolean transposed, float[] panels) {
        int k = transposed ? fed : hidden;
        int n = transposed ? hidden : fed;
        Matrix matrix = rowsOf(weights, d, layout.inputs());
        return packs(transposed)
                ? gemm.pack(matrix, transposed, k, n, panels)
                : new Gemm.Plain(matrix, transposed, k, n);
    }

    void forward(float[] y, List<Storage> last) {
        Product projection = new Product(layout.rows(), fed, layout.inputs(), false, false);
        float[][] panels = takePanels(false);
        Gemm.Right[] recurrent = new Gemm.Right[directions.length];
        Lanes.eachDirection(cpu.workers(), layout, d -> {
            Gemm.Base bias = Gemm.Base.bias(of(weights.bias()), d * width);
            gemm.multiply(projection, x, rowsOf(weights, d, 0), bias, allGates(d, 0));
            recurrent[d] = recurrentWeights(d, false, panels[d]);
        });
        Lanes.run(cpu.workers(), layout, (d, order, slot) -> {
            start(directions[d], order);
            advance(directions[d], order, recurrent[d], y);
            finish(directions[d], order, y, last);
        });
    }

    private void start(Direction d, int[] order) {
        for (int sequence : order) {
            int first = layout.row(d.index(), sequence, 0) * hidden;
            if (initial.isEmpty()) {
                Arrays.fill(d.previous(), first, first + hidden, 0);
            } else {
                System.arraycopy(of(initial.get(0)), d.column(sequence), d.previous(), first, hidden);
            }
        }
    }

    private void advance(Direction d, int[] order, Gemm.Right recurrent, float[] y) {
        int[] rows = layout.rowsAt(d.index(), order, 0);
        for (int step = 0; rows.length > 0; step++) {
            for (int i = 0; i < rows.length && fed < width; i++) { // the gate that the input does not feed
                System.arraycopy(
                        of(weights.bias()), d.index() * width + fed, d.gates(), rows[i] * width + fed, width - fed);
            }
            if (step > 0 || !initial.isEmpty()) {
                Matrix states = new Matrix.Picked(d.previous(), 0, rows, hidden);
                gemm.multiply(rows.length, states, recurrent, Gemm.Base.RESULT, stateGates(d, rows));
            }
            int[] next = layout.rowsAt(d.index(), order, step + 1);
            loops.cells().advance(loops, cellStep(d, order, step, rows), next.length, y);
            rows = next;
        }
    }

    private void finish(Direction d, int[] order, float[] y, List<Storage> last) {
        for (int sequence : order) {
            int row = layout.row(d.index(), sequence, layout.length(sequence) - 1);
            System.arraycopy(y, d.column(row), of(last.get(0)), d.column(sequence), hidden);
            if (lstm) {
                System.arraycopy(d.cells(), row * hidden, of(last.get(1)), d.column(sequence), hidden);
            }
        }
    }

    private CellStep cellStep(Direction d, int[] order, int step, int[] rows) {
        int[] before = new int[rows.length];
        if (!lstm || (step == 0 && initial.isEmpty())) {
            return new CellStep(d, rows, zeros, before);
        }
        for (int i = 0; i < rows.length; i++) {
            before[i] = step == 0 ? d.column(order[i]) : (rows[i] - d.onward()) * hidden;
        }
        return new CellStep(d, rows, step == 0 ? of(initial.get(1)) : d.cells(), before);
    }

    @Override
    public void run(
            Storage dy, List<Storage> dLast, @Nullable Storage dx, @Nullable Affine dWeights, List<Storage> dInitial) {
        float[][] panels = takePanels(true);
        Gemm.Right[] transposed = new Gemm.Right[directions.length];
        Lanes.eachDirection(cpu.workers(), layout, d -> transposed[d] = recurrentWeights(d, true, panels[d]));
        int state = directions[0].stateWidth();
        float[] dState = of(workspace.take(directions.length * layout.batch() * state)); // [slots, parts, hidden]
        float[][] dBiases = take(layout.batch() * width); // summed while each row is in the cache
        Lanes.run(cpu.workers(), layout, (d, order, slot) -> {
            CellStep.Gradients gradients = new CellStep.Gradients(of(dy), dState, slot * state, order, dBiases[d]);
            startBack(directions[d], gradients, dLast);
            retreat(directions[d], gradients, transposed[d], !dInitial.isEmpty());
            finishBack(directions[d], gradients, dInitial);
        });
        if (dWeights != null) {
            Lanes.eachDirection(cpu.workers(), layout, d -> addWeightGradients(d, dBiases[d], dWeights));
        }
        for (int d = 0; d < directions.length && dx != null; d++) {
            gemm.multiply(
                    new Product(layout.rows(), layout.inputs(), fed, false, true),
                    allGates(d, 0),
                    rowsOf(weights, d, 0),
                    d == 0 ? Gemm.Base.ZERO : Gemm.Base.RESULT,
                    Matrix.dense(of(dx), 0, layout.inputs()));
        }
    }

    private void startBack(Direction d, CellStep.Gradients g, List<Storage> dLast) {
        int[] order = g.sequences();
        for (int i = 0; i < order.length; i++) {
            Arrays.fill(g.dBiases(), order[i] * width, (order[i] + 1) * width, 0);
            for (int part = 0; part < dLast.size(); part++) {
                int at = g.stateAt() + i * d.stateWidth() + part * hidden;
                System.arraycopy(of(dLast.get(part)), d.column(order[i]), g.dState(), at, hidden);
            }
        }
    }

    private void retreat(Direction d, CellStep.Gradients g, Gemm.Right transposed, boolean toInitial) {
        int[] order = g.sequences();
        Matrix dHidden = Matrix.dense(g.dState(), g.stateAt(), d.stateWidth());
        Gemm.Base passing = lstm ? Gemm.Base.ZERO : Gemm.Base.RESULT;
        for (int step = layout.length(order[0]) - 1; step >= 0; step--) {
            int[] rows = layout.rowsAt(d.index(), order, step);
            loops.cells().retreat(loops, cellStep(d, order, step, rows), g);
            if (step > 0 || toInitial) {
                gemm.multiply(rows.length, stateGates(d, rows), transposed, passing, dHidden);
            }
        }
    }

    private void finishBack(Direction d, CellStep.Gradients g, List<Storage> dInitial) {
        int[] order = g.sequences();
        for (int i = 0; i < order.length; i++) {
            for (int part = 0; part < dInitial.size(); part++) {
                int at = g.stateAt() + i * d.stateWidth() + part * hidden;
                System.arraycopy(g.dState(), at, of(dInitial.get(part)), d.column(order[i]), hidden);
            }
        }
    }

    private void addWeightGradients(int d, float[] dBiases, Affine dWeights) {
        int rows = layout.rows();
        int inputs = layout.inputs();
        gemm.multiply(
                new Product(inputs, fed, rows, true, false),
                x,
                allGates(d, 0),
                Gemm.Base.RESULT,
                rowsOf(dWeights, d, 0));
        gemm.multiply(
                new Product(hidden, fed, rows, true, false),
                Matrix.dense(directions[d].previous(), 0, hidden),
                allGates(d, width - fed),
                Gemm.Base.RESULT,
                rowsOf(dWeights, d, inputs));
        float[] sums = new float[width];
        cpu.reduction().reduce(Reduction.SUM, new Fold(1, layout.batch(), width), dBiases, sums, 0);
        loops.add(sums, 0, of(dWeights.bias()), d * width, width);
    }

    private Matrix allGates(int d, int column) {
        return Matrix.dense(directions[d].gates(), column, width);
    }

    private Matrix stateGates(Direction d, int[] rows) {
        return new Matrix.Picked(d.gates(), width - fed, rows, width);
    }

    /** A direction's matrix from one of its rows on: the input weights start at 0, the recurrent ones after them. */
    private Matrix rowsOf(Affine of, int d, int row) {
        return Matrix.dense(of(of.weight()), (d * (layout.inputs() + hidden) + row) * fed, fed);
    }
}
