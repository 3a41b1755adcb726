package org.neuroengine.engine.internal.cpu;

import java.util.Objects;

/** The checks that come before every native call, which checks nothing. Each throws IndexOutOfBoundsException. */
final class Bounds {
    private Bounds() {}

    /** The n elements from {@code offset} on. */
    static void check(float[] array, long offset, long n) {
        Objects.checkFromIndexSize(offset, n, array.length);
    }

    /** Rows [from, to) of a matrix that is {@code width} wide. */
    static void checkRange(float[] array, int from, int to, int width) {
        Objects.checkFromToIndex(from, to, Integer.MAX_VALUE);
        check(array, (long) from * width, (long) (to - from) * width);
    }

    /** The rows that {@code count} entries of {@code rows} name, of a matrix that is {@code width} wide. */
    static void checkRows(float[] array, int[] rows, int first, int count, int width) {
        Objects.checkFromIndexSize(first, count, rows.length);
        Objects.checkIndex(width - 1, Integer.MAX_VALUE - 1);
        int height = array.length / width;
        for (int i = first; i < first + count; i++) {
            Objects.checkIndex(rows[i], height);
        }
    }
}
