package org.neuroengine.cuda.internal;

import jcuda.Pointer;
import jcuda.cudaDataType;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasComputeType;
import jcuda.jcublas.cublasGemmAlgo;
import jcuda.jcublas.cublasHandle;
import jcuda.jcublas.cublasOperation;
import jcuda.jcublas.cublasStatus;
import jcuda.runtime.cudaStream_t;
import org.neuroengine.engine.OutOfDeviceMemoryException;
import org.neuroengine.engine.Precision;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Storage;

/** Row-major matrix products on cuBLAS. */
final class Blas {
    private final cublasHandle handle = new cublasHandle();
    private final Precision precision;

    /** A row-major matrix as it is stored: its first element, and the distance between its rows. */
    record Operand(Storage start, int stride) {
        Operand(Storage storage, long offset, int stride) {
            this(Memory.at(storage, offset), stride);
        }
    }

    Blas(Gpu gpu, Precision precision) {
        this.precision = precision;
        check("cublasCreate", JCublas2.cublasCreate(handle));
        gpu.atClose(() -> check("cublasDestroy", JCublas2.cublasDestroy(handle)));
        check("cublasSetStream", JCublas2.cublasSetStream(handle, new cudaStream_t(gpu.stream)));
    }

    /** c = a · b, or c += a · b. To cuBLAS, which is column-major, that is cᵀ = bᵀ · aᵀ on the same memory. */
    void multiply(Product p, Operand a, Operand b, boolean add, Operand c) {
        int first = p.transposeB() ? cublasOperation.CUBLAS_OP_T : cublasOperation.CUBLAS_OP_N;
        int second = p.transposeA() ? cublasOperation.CUBLAS_OP_T : cublasOperation.CUBLAS_OP_N;
        Pointer alpha = Pointer.to(new float[] {1});
        Pointer beta = Pointer.to(new float[] {add ? 1 : 0});
        Pointer left = Memory.pointer(b.start());
        Pointer right = Memory.pointer(a.start());
        Pointer result = Memory.pointer(c.start());
        if (precision == Precision.FLOAT32) {
            check(
                    "cublasSgemm",
                    JCublas2.cublasSgemm(
                            handle,
                            first,
                            second,
                            p.n(),
                            p.m(),
                            p.k(),
                            alpha,
                            left,
                            b.stride(),
                            right,
                            a.stride(),
                            beta,
                            result,
                            c.stride()));
        } else {
            int type = cudaDataType.CUDA_R_32F;
            check(
                    "cublasGemmEx",
                    JCublas2.cublasGemmEx_new(
                            handle,
                            first,
                            second,
                            p.n(),
                            p.m(),
                            p.k(),
                            alpha,
                            left,
                            type,
                            b.stride(),
                            right,
                            type,
                            a.stride(),
                            beta,
                            result,
                            type,
                            c.stride(),
                            cublasComputeType.CUBLAS_COMPUTE_32F_FAST_16BF,
                            cublasGemmAlgo.CUBLAS_GEMM_DEFAULT));
        }
    }

    /** On dense operands. */
    void multiply(Product p, Storage a, Storage b, boolean add, Storage c) {
        multiply(
                p,
                new Operand(a, p.transposeA() ? p.m() : p.k()),
                new Operand(b, p.transposeB() ? p.k() : p.n()),
                add,
                new Operand(c, p.n()));
    }

    private static void check(String call, int status) {
        if (status == cublasStatus.CUBLAS_STATUS_ALLOC_FAILED) {
            throw new OutOfDeviceMemoryException("cuda has no room for " + call);
        }
        if (status != cublasStatus.CUBLAS_STATUS_SUCCESS) {
            throw new IllegalStateException(call + " failed with " + cublasStatus.stringFor(status));
        }
    }
}
