package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Reduction;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Workspace;

/** Layer normalisation, perhaps with ELU. Fixed runs of rows are the tasks, and each has its own sums of the gradients. */
final class CpuLayerNorm implements FusedKernels.NormBackward {
    private static final int ROWS_PER_TASK = 128;
    private final CpuKernels cpu;
    private final Loops loops;
    private final int rows;
    private final int channels;
    private final NormLoops.Frames frames;
    private final Workspace workspace;

    CpuLayerNorm(
            CpuKernels cpu,
            int rows,
            int channels,
            boolean elu,
            float[] x,
            float[] gain,
            float[] y,
            Workspace workspace) {
        this.cpu = cpu;
        this.rows = rows;
        this.channels = channels;
        this.workspace = workspace;
        loops = cpu.loops();
        frames = new NormLoops.Frames(channels, elu, x, gain, of(workspace.take(2 * rows)), y);
    }

    void forward(float[] shift) {
        cpu.workers()
                .ranges(rows, ROWS_PER_TASK, (from, to) -> loops.norms().layerNorm(loops, frames, from, to, shift));
    }

    @Override
    public void run(Storage dy, Storage dx, Affine dAffine) {
        int tasks = Workers.ceilDiv(rows, ROWS_PER_TASK);
        float[] dGains = of(workspace.take(tasks * channels));
        float[] dShifts = of(workspace.take(tasks * channels));
        NormLoops.FrameGradients gradients = new NormLoops.FrameGradients(of(dy), of(dx), dGains, dShifts);
        cpu.workers().ranges(rows, ROWS_PER_TASK, (from, to) -> {
            int sums = from / ROWS_PER_TASK * channels;
            Arrays.fill(dGains, sums, sums + channels, 0);
            Arrays.fill(dShifts, sums, sums + channels, 0);
            loops.norms().layerNormBackward(loops, frames, from, to, gradients, sums);
        });
        cpu.reduction().reduce(Reduction.SUM, new Fold(1, tasks, channels), dGains, of(dAffine.weight()), 0);
        cpu.reduction().reduce(Reduction.SUM, new Fold(1, tasks, channels), dShifts, of(dAffine.bias()), 0);
    }
}
