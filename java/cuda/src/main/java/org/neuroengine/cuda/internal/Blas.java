package org.neuroengine.cuda.internal;

import static jcuda.jcublas.cublasOperation.CUBLAS_OP_N;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_T;

import jcuda.jcublas.cublasComputeType;
import jcuda.jcublas.cublasStatus;
import org.neuroengine.cuda.internal.library.Cublas;
import org.neuroengine.engine.Precision;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Storage;

/** Row-major matrix products on cuBLAS. */
final class Blas {
    private final Gpu gpu;
    private final Cublas library;
    private final int compute;

    /**
     * A row-major matrix as it is stored.
     *
     * @param stride the distance between its rows
     * @param step the distance to the next matrix of a batch; 0 if all products read this one
     */
    record Operand(Storage start, int stride, long step) {
        Operand(Storage start, int stride) {
            this(start, stride, 0);
        }

        /** One matrix of the batch. */
        Operand get(int index) {
            return new Operand(Memory.at(start, index * step), stride);
        }

        private Cublas.Matrices transposed() {
            return new Cublas.Matrices(Memory.address(start), stride, step);
        }
    }

    Blas(Gpu gpu, Cublas library, Precision precision) {
        this.gpu = gpu;
        this.library = library;
        compute = switch (precision) {
            case FLOAT32 -> cublasComputeType.CUBLAS_COMPUTE_32F;
            case BFLOAT16 -> cublasComputeType.CUBLAS_COMPUTE_32F_FAST_16BF;
            case TENSOR_FLOAT32 -> cublasComputeType.CUBLAS_COMPUTE_32F_FAST_TF32;
        };
        check("cublasCreate", library.create());
        gpu.atClose(() -> check("cublasDestroy", library.destroy()));
        check("cublasSetStream", library.setStream(gpu.stream));
    }

    /** {@code count} times c = a · b, or c += a · b. To cuBLAS, which is column-major, that is cᵀ = bᵀ · aᵀ on the same memory. */
    void multiply(int count, Product p, Operand a, Operand b, boolean add, Operand c) {
        Cublas.Gemm gemm = new Cublas.Gemm(
                p.transposeB() ? CUBLAS_OP_T : CUBLAS_OP_N,
                p.transposeA() ? CUBLAS_OP_T : CUBLAS_OP_N,
                p.n(),
                p.m(),
                p.k(),
                b.transposed(),
                a.transposed(),
                add,
                c.transposed(),
                count,
                compute);
        gpu.run(() -> gpu.commands.addUnlessFailed(() -> check("cublasGemmStridedBatchedEx", library.multiply(gemm))));
    }

    /** One product of dense operands. */
    void multiply(Product p, Storage a, Storage b, boolean add, Storage c) {
        multiply(
                1,
                p,
                new Operand(a, p.transposeA() ? p.m() : p.k()),
                new Operand(b, p.transposeB() ? p.k() : p.n()),
                add,
                new Operand(c, p.n()));
    }

    private void check(String call, int status) {
        if (status != cublasStatus.CUBLAS_STATUS_SUCCESS) {
            throw gpu.failure(
                    call + " failed with " + cublasStatus.stringFor(status),
                    status == cublasStatus.CUBLAS_STATUS_ALLOC_FAILED);
        }
    }
}
