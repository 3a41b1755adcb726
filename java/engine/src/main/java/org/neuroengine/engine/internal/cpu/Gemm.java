package org.neuroengine.engine.internal.cpu;

import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.Product;

/**
 * Matrix products. Each shares itself among the workers, unless it is called from one of their tasks. An element's bits
 * depend on the product's sizes and never on the threads; with a {@link Packed} operand they depend on k alone, so
 * threads may cut such a product's rows as they like.
 */
interface Gemm {
    /** Up to this many rows, the right operand is streamed past them where it lies. */
    int STREAMED_ROWS = 2;

    /** What the product is added to. */
    record Base(@Nullable Matrix bias, boolean result) {
        static final Base ZERO = new Base(null, false);
        static final Base RESULT = new Base(null, true);

        static Base bias(float[] array, int offset) {
            return new Base(Matrix.dense(array, offset, 0), false);
        }
    }

    /** A right operand [k, n]. */
    sealed interface Right {
        int k();

        int n();
    }

    /** As it is stored. */
    record Plain(Matrix matrix, boolean transposed, int k, int n) implements Right {}

    /** Packed once for many products, from element {@code start} on. */
    record Packed(float[] panels, int start, int k, int n) implements Right {}

    /** c = base + a · b, where the product's n and k are those of b. */
    void multiply(Product product, Matrix a, Right b, Base base, Matrix c);

    /** c = base + a · b. */
    default void multiply(Product product, Matrix a, Matrix b, Base base, Matrix c) {
        multiply(product, a, new Plain(b, product.transposeB(), product.k(), product.n()), base, c);
    }

    /** c [m, n] = base + a [m, k] · b. */
    default void multiply(int m, Matrix a, Right b, Base base, Matrix c) {
        multiply(new Product(m, b.n(), b.k(), false, b instanceof Plain plain && plain.transposed()), a, b, base, c);
    }

    /** The elements that {@link #pack} needs. */
    int packedSize(int k, int n);

    Packed pack(Matrix b, boolean transposed, int k, int n, float[] to);
}
