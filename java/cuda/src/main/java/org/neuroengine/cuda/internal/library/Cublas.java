package org.neuroengine.cuda.internal.library;

import jcuda.driver.CUstream;

/** One handle of cuBLAS. Each call returns cuBLAS's status. */
public interface Cublas {
    int create();

    int setStream(CUstream stream);

    int multiply(Gemm gemm);

    int destroy();

    /** One number of the version: 0 is the major one, 1 the minor and 2 the patch. It needs no handle. */
    int property(int type, int[] value);

    /** Column-major float32 matrices on the device, {@code step} elements apart. */
    record Matrices(long address, int leading, long step) {}

    /** {@code count} times c = op(a) · op(b), or c += that. The ops and {@code compute} are cuBLAS's codes. */
    record Gemm(
            int opA,
            int opB,
            int m,
            int n,
            int k,
            Matrices a,
            Matrices b,
            boolean add,
            Matrices c,
            int count,
            int compute) {}
}
