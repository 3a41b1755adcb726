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
            float[] lanes = new float[loops.lanes()];
            for (int row = from; row < to; row++) {
                losses[row] = 0;
                hits[row] = 0;
                if (!layout.isSkipped(row)) {
                    int at = row * count;
                    for (int j = at; j < at + count; j++) {
                        shares[j] =
                                loops.dot(predictions, row * width, targets, layout.rows()[j] * width, width, lanes);
                    }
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
                for (int j = row * count; j < (row + 1) * count && !layout.isSkipped(row); j++) {
                    shares[j] = (shares[j] - (j == row * count ? 1 : 0)) * of(dLosses)[row];
                    shares[j] = Math.abs(shares[j]) < Loops.TINY ? 0 : shares[j];
                    loops.addScaled(shares[j], targets, layout.rows()[j] * width, of(dPredictions), row * width, width);
                }
            }
        });
        // Each thread owns some targets, so that the order of each sum is that of the predictions.
        int owners = cpu.workers().available();
        cpu.workers().run(owners, owner -> {
            for (int j = 0; j < layout.rows().length; j++) {
                int target = layout.rows()[j];
                if (target >= 0 && (target >> 2) % owners == owner) {
                    loops.addScaled(shares[j], predictions, j / count * width, of(dTargets), target * width, width);
                }
            }
        });
    }
}
