package org.neuroengine.engine.internal.cpu;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An operand of a product, as rows of consecutive elements that may lie anywhere. Picking rows and overlapping them
 * this way spares the recurrent layers and the convolution their copies.
 */
sealed interface Matrix {
    /** Holds the rows, but for those in {@link #spare}. */
    float[] array();

    default float @Nullable [] spare() {
        return null;
    }

    default float[] array(int row) {
        return array();
    }

    int offset(int row);

    /**
     * Writes where each row of a rectangle starts to {@code table} from {@code at} on, complemented if it is spare.
     *
     * @throws IndexOutOfBoundsException if a row of the rectangle leaves its array
     */
    void locate(int row, int rows, int column, int columns, int[] table, int at);

    static Matrix dense(float[] array, int offset, int stride) {
        return new Dense(array, offset, stride);
    }

    /** Evenly spaced rows. */
    record Dense(float[] array, int start, int stride) implements Matrix {
        @Override
        public int offset(int row) {
            return start + row * stride;
        }

        @Override
        public void locate(int row, int rows, int column, int columns, int[] table, int at) {
            long first = start + (long) row * stride + column;
            Objects.checkFromIndexSize(first, columns, array.length);
            Objects.checkFromIndexSize(first + (rows - 1L) * stride, columns, array.length);
            for (int i = 0, next = (int) first; i < rows; i++, next += stride) {
                table[at + i] = next;
            }
        }
    }

    /** Some rows of a dense matrix, from a column on. */
    record Picked(float[] array, int start, int[] picks, int stride) implements Matrix {
        @Override
        public int offset(int row) {
            return picks[row] * stride + start;
        }

        @Override
        public void locate(int row, int rows, int column, int columns, int[] table, int at) {
            for (int i = 0; i < rows; i++) {
                table[at + i] = Objects.checkFromIndexSize(offset(row + i) + column, columns, array.length);
            }
        }
    }

    /** Rows from two arrays: those whose offsets are complemented lie in the spare one. Only a left operand. */
    record Patched(float[] array, float[] spare, int[] offsets) implements Matrix {
        @Override
        public float[] array(int row) {
            return offsets[row] >= 0 ? array : spare;
        }

        @Override
        public int offset(int row) {
            return offsets[row] >= 0 ? offsets[row] : ~offsets[row];
        }

        @Override
        public void locate(int row, int rows, int column, int columns, int[] table, int at) {
            for (int i = 0; i < rows; i++) {
                int start = Objects.checkFromIndexSize(offset(row + i) + column, columns, array(row + i).length);
                table[at + i] = offsets[row + i] >= 0 ? start : ~start;
            }
        }
    }
}
