package org.neuroengine.cuda.internal;

import java.util.List;
import org.neuroengine.engine.Shape;
import org.neuroengine.engine.internal.backend.FusedKernels;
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
        List<Object> geometry =
                List.of(spans(), windows.counts().length, windows.width(), windows.stride(), windows.channels());
        Storage unfolded = workspace.take(Shape.of(rows, span).elements());
        cuda.kernels().overRows("unfold", rows, x, geometry, rows, unfolded);
        cuda.blas().multiply(new Product(rows, filters, span, false, false), unfolded, weights, false, y);
        return (dy, dx, dWeights) -> {
            if (dWeights != null) {
                cuda.blas().multiply(new Product(span, filters, rows, true, false), unfolded, dy, false, dWeights);
            }
            if (dx != null) {
                cuda.blas().multiply(new Product(rows, span, filters, false, true), dy, weights, false, unfolded);
                cuda.kernels().overRows("fold", windows.inputRows(), unfolded, geometry, windows.inputRows(), dx);
            }
        };
    }

    /** {@code convolution.cu} describes this table. */
    private int[] spans() {
        Table table = new Table(windows.counts().length, 5);
        for (int i = 0, window = 0, frame = 0; i < windows.counts().length; i++) {
            table.add(window, frame, windows.counts()[i], windows.lengths()[i], windows.padding()[i]);
            window += windows.counts()[i];
            frame += windows.lengths()[i];
        }
        return table.values();
    }
}
