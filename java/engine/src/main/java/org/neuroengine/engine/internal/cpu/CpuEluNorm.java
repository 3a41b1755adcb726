package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Reduction;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Unary;
import org.neuroengine.engine.internal.backend.Workspace;

/** Normalisation and ELU, a row at a time, so that all passes but the first and last are in the first-level cache. */
final class CpuEluNorm implements FusedKernels.NormBackward {
    private static final int ROWS_PER_TASK = 128;
    private final CpuKernels cpu;
    private final Loops loops;
    private final int rows;
    private final int channels;
    private final float[] x;
    private final float[] gain;
    private final float[] y;
    private final Workspace workspace;
    private final float[] moments; // [rows, the mean and 1 / the deviation]
    private final float[] ones;

    CpuEluNorm(CpuKernels cpu, int rows, int channels, float[] x, float[] gain, float[] y, Workspace workspace) {
        this.cpu = cpu;
        this.rows = rows;
        this.channels = channels;
        this.x = x;
        this.gain = gain;
        this.y = y;
        this.workspace = workspace;
        loops = cpu.loops();
        moments = of(workspace.take(2 * rows));
        ones = new float[channels];
        Arrays.fill(ones, 1);
    }

    void forward(float[] shift) {
        cpu.workers().ranges(rows, ROWS_PER_TASK, (from, to) -> {
            float[] lanes = new float[loops.lanes()];
            float[] z = new float[channels];
            float[] exponentials = new float[channels];
            for (int row = from; row < to; row++) {
                int at = row * channels;
                moments[2 * row] = loops.dot(x, at, ones, 0, channels, lanes) / channels;
                loops.affine(x, at, 1, -moments[2 * row], z, 0, channels);
                float variance = loops.dot(z, 0, z, 0, channels, lanes) / channels;
                moments[2 * row + 1] = (float) (1 / Math.sqrt(variance + FusedKernels.NORM_EPSILON));
                loops.norms().scaleAndShift(z, moments[2 * row + 1], gain, shift, 0);
                loops.map(Unary.EXP, z, 0, exponentials, 0, channels);
                loops.norms().elu(z, exponentials, y, at, 0);
            }
        });
    }

    @Override
    public void run(Storage dy, Storage dx, Affine dAffine) {
        int tasks = Workers.ceilDiv(rows, ROWS_PER_TASK);
        float[] dGains = of(workspace.take(tasks * channels));
        float[] dShifts = of(workspace.take(tasks * channels));
        cpu.workers().ranges(rows, ROWS_PER_TASK, (from, to) -> {
            float[] lanes = new float[loops.lanes()];
            float[] unit = new float[channels];
            float[] g = new float[channels];
            int sums = from / ROWS_PER_TASK * channels;
            Arrays.fill(dGains, sums, sums + channels, 0);
            Arrays.fill(dShifts, sums, sums + channels, 0);
            for (int row = from; row < to; row++) {
                int at = row * channels;
                float scale = moments[2 * row + 1];
                loops.affine(x, at, scale, -moments[2 * row] * scale, unit, 0, channels);
                loops.norms().eluBackward(y, of(dy), at, g, 0);
                loops.add(g, 0, dShifts, sums, channels);
                loops.addProduct(g, 0, unit, 0, dGains, sums, channels);
                loops.zip(Binary.MULTIPLY, g, 0, gain, 0, g, 0, channels);
                float mean = loops.dot(g, 0, ones, 0, channels, lanes) / channels;
                loops.addScaled(-loops.dot(g, 0, unit, 0, channels, lanes) / channels, unit, 0, g, 0, channels);
                loops.affine(g, 0, scale, -mean * scale, of(dx), at, channels);
            }
        });
        cpu.reduction().reduce(Reduction.SUM, new Fold(1, tasks, channels), dGains, of(dAffine.weight()), 0);
        cpu.reduction().reduce(Reduction.SUM, new Fold(1, tasks, channels), dShifts, of(dAffine.bias()), 0);
    }
}
