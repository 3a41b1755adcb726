package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Windows;
import org.neuroengine.engine.internal.backend.Workspace;

/**
 * A strided convolution as a product whose left rows are the windows where they lie in x. Only the windows that reach
 * into the padding are copied.
 */
final class CpuConvolution implements FusedKernels.ConvolutionBackward {
    /** Elements of the input's gradient that are unfolded at a time. */
    private static final int UNFOLDED_SIZE = 1 << 22;

    private final CpuKernels cpu;
    private final Windows windows;
    private final Workspace workspace;
    private final int[] taps;
    private final int rows;
    private final int span;
    private final Matrix weights; // [span, filters]
    private final Matrix unfolded; // [rows, span]

    CpuConvolution(CpuKernels cpu, Windows windows, float[] x, float[] weights, Workspace workspace) {
        this.cpu = cpu;
        this.windows = windows;
        this.workspace = workspace;
        this.weights = Matrix.dense(weights, 0, windows.filters());
        taps = windows.taps();
        rows = windows.outputRows();
        span = windows.width() * windows.channels();
        unfolded = unfold(x);
    }

    private Matrix unfold(float[] x) {
        int width = windows.width();
        int channels = windows.channels();
        int[] offsets = new int[rows];
        Arrays.setAll(offsets, row -> taps[row * width] * channels);
        int[] padded = IntStream.range(0, rows)
                .filter(row -> taps[row * width] < 0 || taps[row * width + width - 1] < 0)
                .toArray();
        float[] copies = of(workspace.take(Math.max(1, padded.length * span)));
        cpu.workers().rows(padded.length, span, i -> {
            offsets[padded[i]] = ~(i * span);
            Arrays.fill(copies, i * span, (i + 1) * span, 0);
            for (int tap = 0; tap < width; tap++) {
                int frame = taps[padded[i] * width + tap];
                if (frame >= 0) {
                    System.arraycopy(x, frame * channels, copies, i * span + tap * channels, channels);
                }
            }
        });
        return new Matrix.Patched(x, copies, offsets);
    }

    void forward(float[] y) {
        Product product = new Product(rows, windows.filters(), span, false, false);
        cpu.gemm().multiply(product, unfolded, weights, Gemm.Base.ZERO, Matrix.dense(y, 0, windows.filters()));
    }

    @Override
    public void run(Storage dy, @Nullable Storage dx, @Nullable Storage dWeights) {
        int filters = windows.filters();
        if (dWeights != null) {
            Product product = new Product(span, filters, rows, true, false);
            Matrix result = Matrix.dense(of(dWeights), 0, filters);
            cpu.gemm().multiply(product, unfolded, Matrix.dense(of(dy), 0, filters), Gemm.Base.ZERO, result);
        }
        if (dx != null) {
            inputGradient(of(dy), of(dx));
        }
    }

    private void inputGradient(float[] dy, float[] dx) {
        int filters = windows.filters();
        int height = Math.min(rows, Workers.ceilDiv(UNFOLDED_SIZE, span));
        float[] dWindows = of(workspace.take(height * span));
        float[] panels = of(workspace.take(cpu.gemm().packedSize(filters, span)));
        Gemm.Packed transposed = cpu.gemm().pack(weights, true, filters, span, panels);
        cpu.workers()
                .ranges(
                        windows.inputRows() * windows.channels(),
                        Workers.GRAIN,
                        (from, to) -> Arrays.fill(dx, from, to, 0));
        for (int row = 0; row < rows; row += height) {
            int count = Math.min(height, rows - row);
            Matrix part = Matrix.dense(dy, row * filters, filters);
            cpu.gemm().multiply(count, part, transposed, Gemm.Base.ZERO, Matrix.dense(dWindows, 0, span));
            int[] frames = Arrays.copyOfRange(taps, row * windows.width(), (row + count) * windows.width());
            cpu.reduction().scatterAdd(dWindows, frames, windows.channels(), dx);
        }
    }
}
