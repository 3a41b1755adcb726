package org.neuroengine.cuda.internal;

import static org.neuroengine.cuda.internal.Dnn.check;
import static org.neuroengine.cuda.internal.Memory.pointer;

import java.util.Arrays;
import java.util.stream.IntStream;
import jcuda.Pointer;
import jcuda.jcudnn.JCudnn;
import jcuda.jcudnn.cudnnConvolutionBwdDataAlgo;
import jcuda.jcudnn.cudnnConvolutionBwdFilterAlgo;
import jcuda.jcudnn.cudnnConvolutionDescriptor;
import jcuda.jcudnn.cudnnConvolutionFwdAlgo;
import jcuda.jcudnn.cudnnConvolutionMode;
import jcuda.jcudnn.cudnnFilterDescriptor;
import jcuda.jcudnn.cudnnStatus;
import jcuda.jcudnn.cudnnTensorDescriptor;
import jcuda.jcudnn.cudnnTensorFormat;
import org.neuroengine.engine.Shape;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Offsets;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Windows;
import org.neuroengine.engine.internal.backend.Workspace;

/**
 * A convolution on cuDNN, which has no ragged batches. The padded sequences are laid end to end as one image of height
 * 1, each starting on a multiple of the stride, and the outputs that straddle two of them are left out.
 */
final class DnnConvolution {
    // These three are deterministic and take channels last.
    private static final int FORWARD = cudnnConvolutionFwdAlgo.CUDNN_CONVOLUTION_FWD_ALGO_IMPLICIT_GEMM;
    private static final int TO_INPUT = cudnnConvolutionBwdDataAlgo.CUDNN_CONVOLUTION_BWD_DATA_ALGO_1;
    private static final int TO_WEIGHTS = cudnnConvolutionBwdFilterAlgo.CUDNN_CONVOLUTION_BWD_FILTER_ALGO_1;
    private static final Pointer ONE = Pointer.to(new float[] {1});
    private static final Pointer ZERO = Pointer.to(new float[] {0});

    private final Kernels kernels;
    private final Dnn dnn;
    private final Windows windows;
    private final Workspace workspace;
    private final int span;
    private final int[] frames; // of the image: a row of x, or -1
    private final int[] outputs; // of the image: a row of y, or -1
    private long workBytes;

    private record Shapes(
            cudnnTensorDescriptor x,
            cudnnFilterDescriptor w,
            cudnnConvolutionDescriptor convolution,
            cudnnTensorDescriptor y) {}

    DnnConvolution(CudaKernels cuda, Dnn dnn, Windows windows, Workspace workspace) {
        this.kernels = cuda.kernels();
        this.dnn = dnn;
        this.windows = windows;
        this.workspace = workspace;
        span = windows.width() * windows.channels();
        int stride = windows.stride();
        int[] starts = Offsets.of(IntStream.of(windows.counts())
                .map(count -> count - 1 + Kernels.ceilDiv(windows.width(), stride))
                .toArray());
        outputs = new int[starts[starts.length - 1]];
        frames = new int[(outputs.length - 1) * stride + windows.width()];
        Arrays.fill(outputs, -1);
        Arrays.fill(frames, -1);
        int[] taps = windows.taps();
        for (int sequence = 0, row = 0; sequence < windows.counts().length; sequence++) {
            for (int at = starts[sequence]; at < starts[sequence] + windows.counts()[sequence]; at++, row++) {
                outputs[at] = row;
                System.arraycopy(taps, row * windows.width(), frames, at * stride, windows.width());
            }
        }
    }

    /** Asks each algorithm for its workspace. */
    boolean isSupported() {
        try (Dnn.Descriptors descriptors = new Dnn.Descriptors()) {
            Shapes s = describe(descriptors);
            long[][] bytes = new long[3][1];
            for (int status : new int[] {
                JCudnn.cudnnGetConvolutionForwardWorkspaceSize(
                        dnn.handle, s.x, s.w, s.convolution, s.y, FORWARD, bytes[0]),
                JCudnn.cudnnGetConvolutionBackwardDataWorkspaceSize(
                        dnn.handle, s.w, s.y, s.convolution, s.x, TO_INPUT, bytes[1]),
                JCudnn.cudnnGetConvolutionBackwardFilterWorkspaceSize(
                        dnn.handle, s.x, s.y, s.convolution, s.w, TO_WEIGHTS, bytes[2])
            }) {
                if (status == cudnnStatus.CUDNN_STATUS_NOT_SUPPORTED) {
                    return false;
                }
                check("sizing a convolution's workspace", status);
            }
            workBytes = Math.max(bytes[0][0], Math.max(bytes[1][0], bytes[2][0]));
            return true;
        }
    }

    private Shapes describe(Dnn.Descriptors descriptors) {
        int channelsLast = cudnnTensorFormat.CUDNN_TENSOR_NHWC;
        Shapes s = new Shapes(
                descriptors.tensor(),
                descriptors.create(
                        new cudnnFilterDescriptor(),
                        JCudnn::cudnnCreateFilterDescriptor,
                        JCudnn::cudnnDestroyFilterDescriptor),
                descriptors.create(
                        new cudnnConvolutionDescriptor(),
                        JCudnn::cudnnCreateConvolutionDescriptor,
                        JCudnn::cudnnDestroyConvolutionDescriptor),
                descriptors.tensor());
        check(
                "cudnnSetTensor4dDescriptor",
                JCudnn.cudnnSetTensor4dDescriptor(
                        s.x, channelsLast, Dnn.FLOAT, 1, windows.channels(), 1, frames.length));
        check(
                "cudnnSetTensor4dDescriptor",
                JCudnn.cudnnSetTensor4dDescriptor(
                        s.y, channelsLast, Dnn.FLOAT, 1, windows.filters(), 1, outputs.length));
        check(
                "cudnnSetFilter4dDescriptor",
                JCudnn.cudnnSetFilter4dDescriptor(
                        s.w, Dnn.FLOAT, channelsLast, windows.filters(), windows.channels(), 1, windows.width()));
        check(
                "cudnnSetConvolution2dDescriptor",
                JCudnn.cudnnSetConvolution2dDescriptor(
                        s.convolution,
                        0,
                        0,
                        1,
                        windows.stride(),
                        1,
                        1,
                        cudnnConvolutionMode.CUDNN_CROSS_CORRELATION,
                        Dnn.FLOAT));
        check("cudnnSetConvolutionMathType", JCudnn.cudnnSetConvolutionMathType(s.convolution, Dnn.EXACT));
        return s;
    }

    FusedKernels.ConvolutionBackward forward(Storage x, Storage weights, Storage y) {
        int filters = windows.filters();
        Storage image =
                workspace.take(Shape.of(frames.length, windows.channels()).elements());
        Storage result = workspace.take(Shape.of(outputs.length, filters).elements());
        Storage filter = workspace.take(filters * span); // [filters, width, channels]
        Pointer work = pointer(Dnn.take(workspace, workBytes));
        kernels.gather(x, frames, frames.length, windows.channels(), image);
        kernels.transpose(span, filters, new Blas.Operand(weights, filters), new Blas.Operand(filter, span), false);
        try (Dnn.Descriptors descriptors = new Dnn.Descriptors()) {
            Shapes s = describe(descriptors);
            check(
                    "cudnnConvolutionForward",
                    JCudnn.cudnnConvolutionForward(
                            dnn.handle,
                            ONE,
                            s.x,
                            pointer(image),
                            s.w,
                            pointer(filter),
                            s.convolution,
                            FORWARD,
                            work,
                            workBytes,
                            ZERO,
                            s.y,
                            pointer(result)));
        }
        kernels.gather(result, places(outputs, windows.outputRows()), windows.outputRows(), filters, y);
        return (dy, dx, dWeights) -> {
            kernels.gather(dy, outputs, outputs.length, filters, result);
            try (Dnn.Descriptors descriptors = new Dnn.Descriptors()) {
                Shapes s = describe(descriptors);
                if (dWeights != null) {
                    Storage dFilter = workspace.take(filters * span);
                    check(
                            "cudnnConvolutionBackwardFilter",
                            JCudnn.cudnnConvolutionBackwardFilter(
                                    dnn.handle,
                                    ONE,
                                    s.x,
                                    pointer(image),
                                    s.y,
                                    pointer(result),
                                    s.convolution,
                                    TO_WEIGHTS,
                                    work,
                                    workBytes,
                                    ZERO,
                                    s.w,
                                    pointer(dFilter)));
                    kernels.transpose(
                            filters, span, new Blas.Operand(dFilter, span), new Blas.Operand(dWeights, filters), false);
                }
                if (dx != null) {
                    check(
                            "cudnnConvolutionBackwardData",
                            JCudnn.cudnnConvolutionBackwardData(
                                    dnn.handle,
                                    ONE,
                                    s.w,
                                    pointer(filter),
                                    s.y,
                                    pointer(result),
                                    s.convolution,
                                    TO_INPUT,
                                    work,
                                    workBytes,
                                    ZERO,
                                    s.x,
                                    pointer(image)));
                    kernels.gather(
                            image, places(frames, windows.inputRows()), windows.inputRows(), windows.channels(), dx);
                }
            }
        };
    }

    /** Where each of {@code count} rows is in the image, or -1 if no window reads it. */
    private static int[] places(int[] rows, int count) {
        int[] places = new int[count];
        Arrays.fill(places, -1);
        IntStream.range(0, rows.length).filter(i -> rows[i] >= 0).forEach(i -> places[rows[i]] = i);
        return places;
    }
}
