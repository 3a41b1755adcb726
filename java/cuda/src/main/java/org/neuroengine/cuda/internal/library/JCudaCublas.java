package org.neuroengine.cuda.internal.library;

import static jcuda.cudaDataType.CUDA_R_32F;
import static jcuda.jcublas.cublasGemmAlgo.CUBLAS_GEMM_DEFAULT;

import jcuda.Pointer;
import jcuda.driver.CUstream;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasHandle;
import jcuda.runtime.cudaStream_t;

/** cuBLAS 12, which JCuda binds. */
final class JCudaCublas implements Cublas {
    private final Pointer one = Pointer.to(new float[] {1});
    private final Pointer zero = Pointer.to(new float[] {0});
    private final cublasHandle handle = new cublasHandle();

    JCudaCublas() {
        Bindings.load(JCublas2.class);
    }

    @Override
    public int create() {
        return JCublas2.cublasCreate(handle);
    }

    @Override
    public int setStream(CUstream stream) {
        return JCublas2.cublasSetStream(handle, new cudaStream_t(stream));
    }

    @Override
    public int multiply(Gemm g) {
        return JCublas2.cublasGemmStridedBatchedEx_new(
                handle,
                g.opA(),
                g.opB(),
                g.m(),
                g.n(),
                g.k(),
                one,
                new Address(g.a().address()),
                CUDA_R_32F,
                g.a().leading(),
                g.a().step(),
                new Address(g.b().address()),
                CUDA_R_32F,
                g.b().leading(),
                g.b().step(),
                g.add() ? one : zero,
                new Address(g.c().address()),
                CUDA_R_32F,
                g.c().leading(),
                g.c().step(),
                g.count(),
                g.compute(),
                CUBLAS_GEMM_DEFAULT);
    }

    @Override
    public int destroy() {
        return JCublas2.cublasDestroy(handle);
    }

    @Override
    public int property(int type, int[] value) {
        return JCublas2.cublasGetProperty(type, value);
    }
}
