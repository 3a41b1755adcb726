package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.Candidates;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Storage;

/**
 * InfoNCE on the candidates where they lie.
 *
 * @param shares [predictions, count]: the candidates' probabilities; in the backward pass, their scores' gradients
 */
record CpuInfoNce(CpuKernels cpu, Candidates layout, float[] predictions, float[] targets, float[] shares)
        implements FusedKernels.InfoNceBackward {
    private static final int ROWS_PER_TASK = 512;

    void forward(float[] losses, float[] hits) {
        int count = layout.count();
        int width = layout.width();
        Loops loops = cpu.loops();
        cpu.workers().ranges(layout.predictions(), ROWS_PER_TASK, (from, to) -> {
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
        int count = layout.count();
        int width = layout.width();
        Loops loops = cpu.loops();
        cpu.workers().ranges(layout.predictions(), ROWS_PER_TASK, (from, to) -> {
            for (int row = from; row < to; row++) {
                Arrays.fill(of(dPredictions), row * width, (row + 1) * width, 0);
                if (!layout.isSkipped(row)) {
                    for (int j = row * count; j < (row + 1) * count; j++) {
                        float dScore = (shares[j] - (j == row * count ? 1 : 0)) * of(dLosses)[row];
                        shares[j] = Math.abs(dScore) < Loops.TINY ? 0 : dScore;
                    }
                    loops.addRows(shares, row * count, candidates(row), of(dPredictions), row * width);
                }
            }
        });
        int owners = cpu.workers().available();
        cpu.workers().run(owners, owner -> addTargetGradients(owner, owners, of(dTargets)));
    }

    /** Each thread owns some targets, so that the order of each sum is that of the predictions. */
    private void addTargetGradients(int owner, int owners, float[] dTargets) {
        int count = layout.count();
        int[] owned = new int[count];
        float[] scales = new float[count];
        for (int row = 0; row < layout.predictions(); row++) {
            int found = 0;
            for (int j = row * count; j < (row + 1) * count; j++) {
                int target = layout.rows()[j];
                owned[found] = target;
                scales[found] = shares[j];
                found += target >= 0 && (target >> 4) % owners == owner ? 1 : 0;
            }
            Rows rows = new Rows(dTargets, layout.width(), owned, 0, found);
            cpu.loops().addToRows(scales, 0, predictions, row * layout.width(), rows);
        }
    }

    private Rows candidates(int row) {
        return new Rows(targets, layout.width(), layout.rows(), row * layout.count(), layout.count());
    }
}
