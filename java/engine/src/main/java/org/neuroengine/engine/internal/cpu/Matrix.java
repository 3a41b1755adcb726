package org.neuroengine.engine.internal.cpu;

/**
 * An operand of a product, as rows of consecutive elements that may lie anywhere. Picking rows and overlapping them
 * this way spares the recurrent layers and the convolution their copies.
 */
interface Matrix {
    float[] array(int row);

    int offset(int row);

    static Matrix dense(float[] array, int offset, int stride) {
        return new Dense(array, offset, stride);
    }

    /** Evenly spaced rows. */
    record Dense(float[] array, int start, int stride) implements Matrix {
        @Override
        public float[] array(int row) {
            return array;
        }

        @Override
        public int offset(int row) {
            return start + row * stride;
        }
    }

    /** Some rows of a dense matrix, from a column on. */
    record Picked(float[] array, int column, int[] rows, int stride) implements Matrix {
        @Override
        public float[] array(int row) {
            return array;
        }

        @Override
        public int offset(int row) {
            return rows[row] * stride + column;
        }
    }

    /** Rows from several arrays; never the result of a product. */
    record Scattered(float[][] arrays, int[] offsets) implements Matrix {
        @Override
        public float[] array(int row) {
            return arrays[row];
        }

        @Override
        public int offset(int row) {
            return offsets[row];
        }
    }
}
