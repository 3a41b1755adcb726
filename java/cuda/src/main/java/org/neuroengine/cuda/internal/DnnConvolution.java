package org.neuroengine.cuda.internal;

import static org.neuroengine.cuda.internal.Memory.pointer;

import jcuda.Pointer;
import jcuda.jcudnn.JCudnn;
import jcuda.jcudnn.cudnnConvolutionBwdDataAlgo;
import jcuda.jcudnn.cudnnConvolutionBwdFilterAlgo;
import jcuda.jcudnn.cudnnConvolutionDescriptor;
import jcuda.jcudnn.cudnnConvolutionFwdAlgo;
import jcuda.jcudnn.cudnnConvolutionMode;
import jcuda.jcudnn.cudnnFilterDescriptor;
import jcuda.jcudnn.cudnnTensorDescriptor;
import jcuda.jcudnn.cudnnTensorFormat;
import org.neuroengine.engine.Shape;
import org.neuroengine.engine.internal.backend.FusedKernels;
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
    private final Runs frames;
    private final Runs outputs;
    private long workBytes;

    private record Shapes(
            cudnnTensorDescriptor x,
            cudnnFilterDescriptor w,
            cudnnConvolutionDescriptor convolution,
            cudnnTensorDescriptor y) {}

    /** Where each sequence's rows lie in the image and among ours, as the two tables that {@code gather_runs} reads. */
    private static final class Runs {
        private final Table toImage;
        private final Table fromImage;
        private final int width;
        private int count;
        private int imageRows;
        private int ownRows;

        Runs(int sequences, int width) {
            toImage = new Table(sequences, 3);
            fromImage = new Table(sequences, 3);
            this.width = width;
        }

        /** The next sequence has {@code rows}, of which the first {@code used} are in the image from {@code place} on. */
        void add(int place, int rows, int used) {
            toImage.add(place, ownRows, used);
            fromImage.add(ownRows, place, used);
            ownRows += rows;
            count++;
        }

        Storage newImage(Workspace workspace) {
            return workspace.take(Shape.of(imageRows, width).elements());
        }

        void spread(Kernels kernels, Storage own, Storage image) {
            kernels.overRows("gather_runs", imageRows, own, toImage.values(), count, imageRows, width, image);
        }

        void collect(Kernels kernels, Storage image, Storage own) {
            kernels.overRows("gather_runs", ownRows, image, fromImage.values(), count, ownRows, width, own);
        }
    }

    /** The windows overlap. */
    DnnConvolution(Kernels kernels, Dnn dnn, Windows windows, Workspace workspace) {
        this.kernels = kernels;
        this.dnn = dnn;
        this.windows = windows;
        this.workspace = workspace;
        span = windows.width() * windows.channels();
        int stride = windows.stride();
        int sequences = windows.counts().length;
        frames = new Runs(sequences, windows.channels());
        outputs = new Runs(sequences, windows.filters());
        for (int i = 0; i < sequences; i++) {
            int count = windows.counts()[i];
            int length = windows.lengths()[i];
            int reach = (count - 1) * stride + windows.width() - windows.padding()[i];
            frames.add(outputs.imageRows * stride + windows.padding()[i], length, Math.min(length, reach));
            outputs.add(outputs.imageRows, count, count);
            outputs.imageRows += count - 1 + Kernels.ceilDiv(windows.width(), stride);
        }
        frames.imageRows = (outputs.imageRows - 1) * stride + windows.width();
    }

    /** Asks each algorithm for its workspace. */
    boolean isSupported() {
        try (Dnn.Descriptors descriptors = dnn.new Descriptors()) {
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
                dnn.check("sizing a convolution's workspace", status);
            }
            workBytes = Math.max(bytes[0][0], Math.max(bytes[1][0], bytes[2][0]));
            return true;
        } catch (Dnn.Unsupported e) {
            return false;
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
        dnn.check(
                "cudnnSetTensor4dDescriptor",
                JCudnn.cudnnSetTensor4dDescriptor(
                        s.x, channelsLast, Dnn.FLOAT, 1, windows.channels(), 1, frames.imageRows));
        dnn.check(
                "cudnnSetTensor4dDescriptor",
                JCudnn.cudnnSetTensor4dDescriptor(
                        s.y, channelsLast, Dnn.FLOAT, 1, windows.filters(), 1, outputs.imageRows));
        dnn.check(
                "cudnnSetFilter4dDescriptor",
                JCudnn.cudnnSetFilter4dDescriptor(
                        s.w, Dnn.FLOAT, channelsLast, windows.filters(), windows.channels(), 1, windows.width()));
        dnn.check(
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
        dnn.check("cudnnSetConvolutionMathType", JCudnn.cudnnSetConvolutionMathType(s.convolution, dnn.math));
        return s;
    }

    FusedKernels.ConvolutionBackward forward(Storage x, Storage weights, Storage y) {
        int filters = windows.filters();
        Storage image = frames.newImage(workspace);
        Storage result = outputs.newImage(workspace);
        Storage filter = workspace.take(filters * span); // [filters, width, channels]
        Pointer work = pointer(Dnn.take(workspace, workBytes));
        frames.spread(kernels, x, image);
        kernels.transpose(span, filters, weights, filter);
        try (Dnn.Descriptors descriptors = dnn.new Descriptors()) {
            Shapes s = describe(descriptors);
            dnn.enqueue(
                    "cudnnConvolutionForward",
                    () -> JCudnn.cudnnConvolutionForward(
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
        outputs.collect(kernels, result, y);
        return (dy, dx, dWeights) -> {
            outputs.spread(kernels, dy, result);
            try (Dnn.Descriptors descriptors = dnn.new Descriptors()) {
                Shapes s = describe(descriptors);
                if (dWeights != null) {
                    Storage dFilter = workspace.take(filters * span);
                    dnn.enqueue(
                            "cudnnConvolutionBackwardFilter",
                            () -> JCudnn.cudnnConvolutionBackwardFilter(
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
                    kernels.transpose(filters, span, dFilter, dWeights);
                }
                if (dx != null) {
                    dnn.enqueue(
                            "cudnnConvolutionBackwardData",
                            () -> JCudnn.cudnnConvolutionBackwardData(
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
                    frames.collect(kernels, image, dx);
                }
            }
        };
    }
}
