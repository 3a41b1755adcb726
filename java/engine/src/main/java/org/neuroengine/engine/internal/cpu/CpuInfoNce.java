package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.Candidates;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Storage;

/** InfoNCE on the candidates where they lie. */
final class CpuInfoNce implements FusedKernels.InfoNceBackward {
    private static final int ROWS_PER_TASK = 512;

    private final Workers workers;
    private final Loops loops;
    private final Candidates layout;
    private final int count;
    private final int width;
    private final float[] predictions;
    private final float[] targets;
    private final float[] shares; // [predictions, count]: probabilities; in the backward pass, the scores' gradients

    CpuInfoNce(CpuKernels cpu, Candidates layout, float[] predictions, float[] targets, float[] shares) {
        this.layout = layout;
        this.predictions = predictions;
        this.targets = targets;
        this.shares = shares;
        workers = cpu.workers();
        loops = cpu.loops();
        count = layout.count();
        width = layout.width();
    }

    /** The predictions that are not skipped. */
    private int[] byTrueTarget() {
        int[] starts = new int[layout.targets() + 1];
        for (int row = 0; row < layout.predictions(); row++) {
            if (!layout.isSkipped(row)) {
                starts[layout.rows()[row * layout.count()] + 1]++;
            }
        }
        for (int target = 1; target < starts.length; target++) {
            starts[target] += starts[target - 1];
        }
        int[] order = new int[starts[starts.length - 1]];
        for (int row = 0; row < layout.predictions(); row++) {
            if (!layout.isSkipped(row)) {
                order[starts[layout.rows()[row * layout.count()]]++] = row;
            }
        }
        return order;
    }

    void forward(float[] losses, float[] hits) {
        workers.ranges(layout.predictions(), ROWS_PER_TASK, (from, to) -> {
            for (int row = from; row < to; row++) {
                losses[row] = 0;
                hits[row] = 0;
                if (!layout.isSkipped(row)) {
                    int at = row * count;
                    loops.dotRows(predictions, row * width, candidates(row), shares, at);
                    float truth = shares[at];
                    hits[row] = truth > loops.max(shares, at + 1, count - 1) ? 1 : 0;
                    losses[row] = (float) (loops.softmax(shares, at, count) - truth);
                }
            }
        });
    }

    @Override
    public void run(Storage dLosses, Storage dPredictions, Storage dTargets) {
        workers.ranges(layout.predictions(), ROWS_PER_TASK, (from, to) -> {
            for (int row = from; row < to; row++) {
                Arrays.fill(of(dPredictions), row * width, (row + 1) * width, 0);
                if (!layout.isSkipped(row)) {
                    addPredictionGradient(row, of(dLosses)[row], of(dPredictions));
                }
            }
        });
        int[] order = byTrueTarget();
        int owners = workers.available();
        workers.run(owners, owner -> addTargetGradients(order, owner, owners, of(dTargets)));
    }

    private void addPredictionGradient(int row, float dLoss, float[] dPredictions) {
        for (int j = 0; j < count; j++) {
            float dScore = (shares[row * count + j] - (j == 0 ? 1 : 0)) * dLoss;
            shares[row * count + j] = Math.abs(dScore) < Loops.TINY ? 0 : dScore;
        }
        loops.addRows(shares, row * count, candidates(row), dPredictions, row * width);
    }

    /**
     * The predictions of one target usually have the same candidates, each of which then gets all their shares in one
     * pass. Each thread owns some targets, so that the order of each sum does not depend on the threads.
     */
    private void addTargetGradients(int[] order, int owner, int owners, float[] dTargets) {
        float[] scales = new float[ROWS_PER_TASK];
        for (int first = 0, size; first < order.length; first += size) {
            size = alikeFrom(order, first);
            for (int j = 0; j < count; j++) {
                int target = layout.rows()[order[first] * count + j];
                if ((target >> 4) % owners == owner) {
                    for (int i = 0; i < size; i++) {
                        scales[i] = shares[order[first + i] * count + j];
                    }
                    loops.addRows(
                            scales, 0, new Rows(predictions, width, order, first, size), dTargets, target * width);
                }
            }
        }
    }

    /** How many predictions, from this place in the order on, have the same candidates. */
    private int alikeFrom(int[] order, int first) {
        int[] rows = layout.rows();
        int at = order[first] * count;
        int size = 1;
        for (; size < Math.min(ROWS_PER_TASK, order.length - first); size++) {
            int other = order[first + size] * count;
            if (!Arrays.equals(rows, at, at + count, rows, other, other + count)) {
                break;
            }
        }
        return size;
    }

    private Rows candidates(int row) {
        return new Rows(targets, width, layout.rows(), row * count, count);
    }
}
