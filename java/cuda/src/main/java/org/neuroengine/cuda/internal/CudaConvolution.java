package org.neuroengine.cuda.internal;

import java.util.stream.IntStream;
import org.neuroengine.engine.Shape;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Offsets;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Windows;
import org.neuroengine.engine.internal.backend.Workspace;

/** A strided convolution as cuBLAS products on its unfolded windows. */
record CudaConvolution(CudaKernels cuda, Windows windows, Workspace workspace) {
    FusedKernels.ConvolutionBackward forward(Storage x, Storage weights, Storage y) {
        int rows = windows.outputRows();
        int span = windows.width() * windows.channels();
        int filters = windows.filters();
        Storage unfolded = workspace.take(Shape.of(rows, span).elements());
        cuda.kernels()
                .overElements(
                        "unfold", (long) rows * span, x, places(), rows, windows.width(), windows.channels(), unfolded);
        cuda.blas().multiply(new Product(rows, filters, span, false, false), unfolded, weights, false, y);
        return (dy, dx, dWeights) -> {
            if (dWeights != null) {
                cuda.blas().multiply(new Product(span, filters, rows, true, false), unfolded, dy, false, dWeights);
            }
            if (dx != null) {
                cuda.blas().multiply(new Product(rows, span, filters, false, true), dy, weights, false, unfolded);
                cuda.kernels()
                        .overElements(
                                "fold",
                                (long) windows.inputRows() * windows.channels(),
                                unfolded,
                                covers(),
                                windows.inputRows(),
                                windows.width(),
                                windows.stride(),
                                windows.channels(),
                                dx);
            }
        };
    }

    /** The table that {@code unfold} reads. */
    private int[] places() {
        int[] starts = Offsets.of(windows.lengths());
        IntStream.Builder table = IntStream.builder();
        for (int sequence = 0; sequence < windows.counts().length; sequence++) {
            for (int window = 0; window < windows.counts()[sequence]; window++) {
                int first = window * windows.stride() - windows.padding()[sequence];
                table.add(starts[sequence] + first)
                        .add(Math.max(0, -first))
                        .add(Math.min(windows.width(), windows.lengths()[sequence] - first));
            }
        }
        return table.build().toArray();
    }

    /** The table that {@code fold} reads. */
    private int[] covers() {
        int[] starts = Offsets.of(windows.counts());
        IntStream.Builder table = IntStream.builder();
        for (int sequence = 0; sequence < windows.counts().length; sequence++) {
            for (int frame = 0; frame < windows.lengths()[sequence]; frame++) {
                int padded = frame + windows.padding()[sequence];
                int first = Math.max(0, Math.floorDiv(padded - windows.width(), windows.stride()) + 1);
                int last = Math.min(windows.counts()[sequence] - 1, padded / windows.stride());
                table.add(starts[sequence] + first)
                        .add(padded - first * windows.stride())
                        .add(last - first + 1);
            }
        }
        return table.build().toArray();
    }
}
