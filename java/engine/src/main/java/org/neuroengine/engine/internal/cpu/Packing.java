package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Loops.PACKED_STRIDE;

import java.util.Arrays;

/** Copies blocks of a product's operands into the layouts that {@link Loops#tile} reads. */
final class Packing {
    private Packing() {}

    /** Rows [row, row + rows) and terms [term, term + depth) of the left operand, as [rows, PACKED_STRIDE]. */
    static void left(Matrix a, boolean transposed, int row, int rows, int term, int depth, float[] to) {
        if (transposed) {
            transpose(a, term, depth, row, rows, to, 0, PACKED_STRIDE);
            return;
        }
        for (int i = 0; i < rows; i++) {
            System.arraycopy(a.array(row + i), a.offset(row + i) + term, to, i * PACKED_STRIDE, depth);
        }
    }

    /** Terms [term, term + depth) and some columns of the right operand, as panels [depth, 2 · lanes] padded with 0. */
    static void right(
            Loops loops,
            Matrix b,
            boolean transposed,
            int term,
            int depth,
            int column,
            int columns,
            float[] to,
            int at) {
        int width = 2 * loops.lanes();
        int whole = columns / width;
        int last = at + whole * width * depth;
        if (columns % width > 0) {
            Arrays.fill(to, last, last + width * depth, 0);
        }
        if (transposed) {
            for (int j = 0; j < columns; j += width) {
                transpose(b, column + j, Math.min(width, columns - j), term, depth, to, at + j * depth, width);
            }
            return;
        }
        for (int k = 0; k < depth; k++) {
            float[] from = b.array(term + k);
            int start = b.offset(term + k) + column;
            loops.deal(from, start, to, at + k * width, width * depth, whole);
            if (columns > whole * width) {
                System.arraycopy(from, start + whole * width, to, last + k * width, columns - whole * width);
            }
        }
    }

    /** Element (row + i, column + j) of x goes to {@code at + j · stride + i}. */
    private static void transpose(
            Matrix x, int row, int rows, int column, int columns, float[] to, int at, int stride) {
        int i = 0;
        for (; i + 4 <= rows; i += 4) {
            interleave(x, row + i, column, columns, to, at + i, stride);
        }
        for (; i < rows; i++) {
            float[] from = x.array(row + i);
            int start = x.offset(row + i) + column;
            for (int j = 0; j < columns; j++) {
                to[at + j * stride + i] = from[start + j];
            }
        }
    }

    private static void interleave(Matrix x, int row, int column, int columns, float[] to, int at, int stride) {
        float[] x0 = x.array(row);
        float[] x1 = x.array(row + 1);
        float[] x2 = x.array(row + 2);
        float[] x3 = x.array(row + 3);
        int o0 = x.offset(row) + column;
        int o1 = x.offset(row + 1) + column;
        int o2 = x.offset(row + 2) + column;
        int o3 = x.offset(row + 3) + column;
        for (int j = 0, next = at; j < columns; j++, next += stride) {
            to[next] = x0[o0 + j];
            to[next + 1] = x1[o1 + j];
            to[next + 2] = x2[o2 + j];
            to[next + 3] = x3[o3 + j];
        }
    }
}
