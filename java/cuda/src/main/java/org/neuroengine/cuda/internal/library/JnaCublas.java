package org.neuroengine.cuda.internal.library;

import static jcuda.cudaDataType.CUDA_R_32F;
import static jcuda.jcublas.cublasGemmAlgo.CUBLAS_GEMM_DEFAULT;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.nio.file.Path;
import jcuda.driver.CUstream;

/** cuBLAS 13, whose symbols JCuda's binding cannot link to. */
final class JnaCublas implements Cublas {
    private final NativeLibrary library;
    private final Pointer one = scalar(1);
    private final Pointer zero = scalar(0);
    private final long[] handle = new long[1];

    JnaCublas(Path file) {
        library = NativeLibrary.getInstance(file.toString());
        synchronized (JnaCublas.class) {
            if (!Native.registered(JnaCublas.class)) {
                Native.register(JnaCublas.class, library);
            }
        }
    }

    private static Pointer scalar(float value) {
        Memory memory = new Memory(Float.BYTES);
        memory.setFloat(0, value);
        return memory;
    }

    @Override
    public int create() {
        return call("cublasCreate_v2", (Object) handle);
    }

    @Override
    public int setStream(CUstream stream) {
        return call("cublasSetStream_v2", handle[0], Address.of(stream));
    }

    @Override
    public int multiply(Gemm g) {
        return cublasGemmStridedBatchedEx(
                handle[0],
                g.opA(),
                g.opB(),
                g.m(),
                g.n(),
                g.k(),
                one,
                g.a().address(),
                CUDA_R_32F,
                g.a().leading(),
                g.a().step(),
                g.b().address(),
                CUDA_R_32F,
                g.b().leading(),
                g.b().step(),
                g.add() ? one : zero,
                g.c().address(),
                CUDA_R_32F,
                g.c().leading(),
                g.c().step(),
                g.count(),
                g.compute(),
                CUBLAS_GEMM_DEFAULT);
    }

    /** A step calls this hundreds of times, so it is mapped directly, without JNA's reflection. */
    private static native int cublasGemmStridedBatchedEx(
            long handle,
            int opA,
            int opB,
            int m,
            int n,
            int k,
            Pointer alpha,
            long a,
            int typeA,
            int leadingA,
            long stepA,
            long b,
            int typeB,
            int leadingB,
            long stepB,
            Pointer beta,
            long c,
            int typeC,
            int leadingC,
            long stepC,
            int count,
            int compute,
            int algorithm);

    @Override
    public int destroy() {
        return call("cublasDestroy_v2", handle[0]);
    }

    @Override
    public int property(int type, int[] value) {
        return call("cublasGetProperty", type, value);
    }

    private int call(String function, Object... arguments) {
        return library.getFunction(function).invokeInt(arguments);
    }
}
