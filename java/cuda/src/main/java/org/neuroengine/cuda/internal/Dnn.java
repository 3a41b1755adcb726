package org.neuroengine.cuda.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.IntSupplier;
import java.util.function.ToIntFunction;
import jcuda.jcudnn.JCudnn;
import jcuda.jcudnn.cudnnDataType;
import jcuda.jcudnn.cudnnHandle;
import jcuda.jcudnn.cudnnMathType;
import jcuda.jcudnn.cudnnStatus;
import jcuda.jcudnn.cudnnTensorDescriptor;
import jcuda.runtime.cudaStream_t;
import org.neuroengine.cuda.internal.library.Cudnn;
import org.neuroengine.engine.Precision;
import org.neuroengine.engine.Shape;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Workspace;

/** The cuDNN handle, and descriptors that last for one pass. */
final class Dnn {
    static final int FLOAT = cudnnDataType.CUDNN_DATA_FLOAT;

    final Gpu gpu;
    final cudnnHandle handle = new cudnnHandle();
    final PackedWeights weights;

    /** cuDNN's default lets the GPU round float32 factors to TensorFloat-32. */
    final int math;

    private final Cudnn cudnn;

    /** cuDNN has no algorithm for a shape. */
    static final class Unsupported extends IllegalStateException {
        private static final long serialVersionUID = 1;

        Unsupported(String message) {
            super(message);
        }
    }

    Dnn(Gpu gpu, Kernels kernels, Cudnn cudnn, Precision precision) {
        this.gpu = gpu;
        this.cudnn = cudnn;
        math = precision == Precision.FLOAT32 ? cudnnMathType.CUDNN_FMA_MATH : cudnnMathType.CUDNN_DEFAULT_MATH;
        weights = new PackedWeights(gpu, kernels, this);
        check("cudnnCreate", JCudnn.cudnnCreate(handle));
        gpu.atClose(() -> check("cudnnDestroy", JCudnn.cudnnDestroy(handle)));
        check("cudnnSetStream", JCudnn.cudnnSetStream(handle, new cudaStream_t(gpu.stream)));
    }

    void check(String call, int status) {
        if (status != cudnnStatus.CUDNN_STATUS_SUCCESS) {
            String message = call + " failed with " + JCudnn.cudnnGetErrorString(status)
                    + " (NEUROENGINE_CUDNN=off does without cuDNN)";
            throw cudnn.meansUnsupported(status)
                    ? new Unsupported(message)
                    : gpu.failure(message, cudnn.meansNoMemory(status));
        }
    }

    /** For a call that puts work on the stream. Its arguments are read when it runs, which may be later. */
    void enqueue(String name, IntSupplier call) {
        gpu.commands.addUnlessFailed(() -> check(name, call.getAsInt()));
    }

    static Storage take(Workspace workspace, long bytes) {
        return workspace.take(
                Shape.of(Kernels.ceilDiv(Math.max(1, bytes), 64), 16).elements());
    }

    /** Destroys what it has created, after the calls that were enqueued with it. */
    final class Descriptors implements AutoCloseable {
        private final Deque<IntSupplier> destructors = new ArrayDeque<>();

        <T> T create(T descriptor, ToIntFunction<T> constructor, ToIntFunction<T> destructor) {
            check("creating a descriptor", constructor.applyAsInt(descriptor));
            destructors.push(() -> destructor.applyAsInt(descriptor));
            return descriptor;
        }

        cudnnTensorDescriptor tensor() {
            return create(
                    new cudnnTensorDescriptor(),
                    JCudnn::cudnnCreateTensorDescriptor,
                    JCudnn::cudnnDestroyTensorDescriptor);
        }

        @Override
        public void close() {
            gpu.commands.add(this::destroy);
        }

        private void destroy() {
            destructors.forEach(destructor -> check("destroying a descriptor", destructor.getAsInt()));
        }
    }
}
