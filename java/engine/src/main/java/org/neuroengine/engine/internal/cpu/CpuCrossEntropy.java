package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Unary;
import org.neuroengine.engine.internal.backend.Workspace;

/** Softmax cross-entropy a row at a time, keeping the exponentials for the backward pass. */
final class CpuCrossEntropy implements FusedKernels.LossBackward {
    private final Loops loops;
    private final Workers workers;
    private final int[] labels;
    private final int classes;
    private final float[] exponentials; // [rows, classes]
    private final float[] totals; // [rows]

    CpuCrossEntropy(CpuKernels cpu, int[] labels, int classes, Workspace workspace) {
        loops = cpu.loops();
        workers = cpu.workers();
        this.labels = labels;
        this.classes = classes;
        exponentials = of(workspace.take(labels.length * classes));
        totals = of(workspace.take(labels.length));
    }

    void forward(float[] logits, float[] losses) {
        workers.rows(labels.length, classes, row -> {
            int at = row * classes;
            float max = loops.max(logits, at, classes);
            loops.affine(logits, at, 1, -max, exponentials, at, classes);
            loops.map(Unary.EXP, exponentials, at, exponentials, at, classes);
            double total = loops.sum(exponentials, at, classes);
            totals[row] = (float) total;
            losses[row] = (float) (Math.log(total) + (max - logits[at + labels[row]]));
        });
    }

    @Override
    public void run(Storage dLosses, Storage dLogits) {
        workers.rows(labels.length, classes, row -> {
            int at = row * classes;
            float weight = of(dLosses)[row];
            loops.affine(exponentials, at, weight / totals[row], 0, of(dLogits), at, classes);
            of(dLogits)[at + labels[row]] -= weight;
            loops.flush(of(dLogits), at, classes);
        });
    }
}
