package org.neuroengine.engine.internal.cpu;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Product;

/** A product of a row or two, past which the right operand streams where it lies. It sums in the order of {@link JavaGemm}'s tiles. */
record StreamedProduct(Loops loops, Product product, Matrix a, Matrix.Dense b, Gemm.Base base, Matrix c) {
    private static final int MAX_COLUMNS = 4096;

    /** Columns [from, to) of the result. {@code sums} is scratch. */
    void columns(int from, int to, float[] sums) {
        int depth = JavaGemm.depth(product.k());
        for (int column = from; column < to; column += MAX_COLUMNS) {
            int columns = Math.min(MAX_COLUMNS, to - column);
            for (int term = 0; term < product.k(); term += depth) {
                sum(term, Math.min(product.k(), term + depth), column, columns, sums);
                store(term > 0 || base.result() ? c : base.bias(), column, columns, sums);
            }
        }
    }

    private void sum(int term, int end, int column, int columns, float[] sums) {
        Arrays.fill(sums, 0, product.m() * columns, 0);
        for (int k = term; k < end; k += k + 4 <= end ? 4 : 1) {
            int row = b.offset(k) + column;
            for (int i = 0; i < product.m(); i++) {
                if (k + 4 <= end) {
                    loops.addScaledRows(
                            a.array(i), a.offset(i) + k, b.array(), row, b.stride(), sums, i * columns, columns);
                } else {
                    loops.addScaled(a.array(i)[a.offset(i) + k], b.array(), row, sums, i * columns, columns);
                }
            }
        }
    }

    private void store(@Nullable Matrix start, int column, int columns, float[] sums) {
        for (int i = 0; i < product.m(); i++) {
            int at = c.offset(i) + column;
            if (start == null) {
                System.arraycopy(sums, i * columns, c.array(i), at, columns);
            } else {
                loops.zip(
                        Binary.ADD,
                        start.array(i),
                        start.offset(i) + column,
                        sums,
                        i * columns,
                        c.array(i),
                        at,
                        columns);
            }
        }
    }
}
