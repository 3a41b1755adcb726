package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Windows;
import org.neuroengine.engine.internal.backend.Workspace;

/**
 * A strided convolution as a product whose left rows are the windows where they lie in x. Only the windows that reach
 * into the padding are copied. In a large one, {@link PairedConvolution} takes most of the windows.
 */
final class CpuConvolution implements FusedKernels.ConvolutionBackward {
    /** Elements of the input's gradient that are unfolded at a time. */
    private static final int UNFOLDED_SIZE = 1 << 22;

    private final CpuKernels cpu;
    private final Windows windows;
    private final float[] x;
    private final float[] weights; // [span, filters]
    private final Workspace workspace;
    private final int[] taps;
    private final int span;
    private final int filters;
    private final @Nullable PairedConvolution paired;
    private final int[] rows; // the windows that are not paired
    private final Matrix unfolded; // [rows, span]

    CpuConvolution(CpuKernels cpu, Windows windows, float[] x, float[] weights, Workspace workspace) {
        this.cpu = cpu;
        this.windows = windows;
        this.x = x;
        this.weights = weights;
        this.workspace = workspace;
        taps = windows.taps();
        span = windows.width() * windows.channels();
        filters = windows.filters();
        paired = cpu.gemm() instanceof NativeGemm gemm && PairedConvolution.pays(windows)
                ? new PairedConvolution(gemm, windows, taps)
                : null;
        rows = paired == null ? Rows.inOrder(windows.outputRows()) : paired.otherRows();
        unfolded = unfold();
    }

    private Matrix unfold() {
        int width = windows.width();
        int channels = windows.channels();
        int[] offsets = new int[rows.length];
        int[] padded = new int[rows.length];
        int count = 0;
        for (int i = 0; i < rows.length; i++) {
            int first = taps[rows[i] * width];
            if (first >= 0 && taps[rows[i] * width + width - 1] >= 0) {
                offsets[i] = first * channels;
            } else {
                offsets[i] = ~Math.multiplyExact(count, span);
                padded[count++] = rows[i];
            }
        }
        float[] copies = of(workspace.take(Math.max(1, count * span)));
        cpu.workers().rows(count, span, i -> {
            for (int tap = 0, at = i * span; tap < width; tap++, at += channels) {
                int frame = taps[padded[i] * width + tap];
                if (frame >= 0) {
                    System.arraycopy(x, frame * channels, copies, at, channels);
                } else {
                    Arrays.fill(copies, at, at + channels, 0);
                }
            }
        });
        return new Matrix.Patched(x, copies, offsets);
    }

    void forward(float[] y) {
        if (paired != null) {
            paired.forward(x, weights, y);
        }
        if (rows.length > 0) {
            Product product = new Product(rows.length, filters, span, false, false);
            Matrix result = new Matrix.Picked(y, 0, rows, filters);
            cpu.gemm().multiply(product, unfolded, Matrix.dense(weights, 0, filters), Gemm.Base.ZERO, result);
        }
    }

    @Override
    public void run(Storage dy, @Nullable Storage dx, @Nullable Storage dWeights) {
        if (dWeights != null) {
            weightGradient(of(dy), of(dWeights));
        }
        if (dx != null) {
            inputGradient(of(dy), of(dx));
        }
    }

    private void weightGradient(float[] dy, float[] dWeights) {
        if (rows.length > 0) {
            Product product = new Product(span, filters, rows.length, true, false);
            Matrix result = Matrix.dense(dWeights, 0, filters);
            cpu.gemm().multiply(product, unfolded, new Matrix.Picked(dy, 0, rows, filters), Gemm.Base.ZERO, result);
        } else {
            clear(dWeights, span * filters);
        }
        if (paired != null) {
            paired.addWeightGradient(x, dy, dWeights);
        }
    }

    private void inputGradient(float[] dy, float[] dx) {
        clear(dx, windows.inputRows() * windows.channels());
        if (paired != null) {
            paired.addInputGradient(weights, dy, dx);
        }
        int width = windows.width();
        int height = Math.min(rows.length, Workers.ceilDiv(UNFOLDED_SIZE, span));
        float[] dWindows = of(workspace.take(Math.max(1, height * span)));
        for (int from = 0; from < rows.length; from += height) {
            int[] part = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + height));
            cpu.gemm()
                    .multiply(
                            new Product(part.length, span, filters, false, true),
                            new Matrix.Picked(dy, 0, part, filters),
                            Matrix.dense(weights, 0, filters),
                            Gemm.Base.ZERO,
                            Matrix.dense(dWindows, 0, span));
            int[] frames = new int[part.length * width];
            for (int i = 0; i < part.length; i++) {
                System.arraycopy(taps, part[i] * width, frames, i * width, width);
            }
            cpu.reduction().scatterAdd(dWindows, frames, windows.channels(), dx);
        }
    }

    private void clear(float[] array, int size) {
        cpu.workers().ranges(size, Workers.GRAIN, (from, to) -> Arrays.fill(array, from, to, 0));
    }
}
