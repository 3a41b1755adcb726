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
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.OutOfDeviceMemoryException;
import org.neuroengine.engine.Shape;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Workspace;

/** The cuDNN handle, and descriptors that last for one pass. */
final class Dnn {
    static final int FLOAT = cudnnDataType.CUDNN_DATA_FLOAT;

    /** Anything else lets the GPU round float32 factors to ten bits. */
    static final int EXACT = cudnnMathType.CUDNN_FMA_MATH;

    final Gpu gpu;
    final cudnnHandle handle = new cudnnHandle();

    private Dnn(Gpu gpu) {
        this.gpu = gpu;
        check("cudnnCreate", JCudnn.cudnnCreate(handle));
        gpu.atClose(() -> check("cudnnDestroy", JCudnn.cudnnDestroy(handle)));
        check("cudnnSetStream", JCudnn.cudnnSetStream(handle, new cudaStream_t(gpu.stream)));
    }

    /** Null if it is turned off, missing, or older than the GPU. */
    static @Nullable Dnn openIfPresent(Gpu gpu) {
        try {
            boolean usable = !"off".equals(System.getenv("NEUROENGINE_CUDNN"))
                    && (JCudnn.cudnnGetVersion() >= 90_000 || gpu.capability() <= 90);
            return usable ? new Dnn(gpu) : null;
        } catch (LinkageError | IllegalStateException e) {
            return null;
        }
    }

    static void check(String call, int status) {
        if (status == cudnnStatus.CUDNN_STATUS_ALLOC_FAILED) {
            throw new OutOfDeviceMemoryException("cuda has no room for " + call);
        }
        if (status != cudnnStatus.CUDNN_STATUS_SUCCESS) {
            throw new IllegalStateException(call + " failed with " + cudnnStatus.stringFor(status)
                    + " (NEUROENGINE_CUDNN=off does without cuDNN)");
        }
    }

    static Storage take(Workspace workspace, long bytes) {
        return workspace.take(
                Shape.of(Kernels.ceilDiv(Math.max(1, bytes), 64), 16).elements());
    }

    /** Destroys what it has created. */
    static final class Descriptors implements AutoCloseable {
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
            destructors.forEach(destructor -> check("destroying a descriptor", destructor.getAsInt()));
        }
    }
}
