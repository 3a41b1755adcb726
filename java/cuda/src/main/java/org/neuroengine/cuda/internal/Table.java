package org.neuroengine.cuda.internal;

/** Fills a table of whole numbers for a kernel, row by row. */
final class Table {
    private final int[] values;
    private int next;

    Table(int rows, int columns) {
        values = new int[rows * columns];
    }

    Table add(int... cells) {
        System.arraycopy(cells, 0, values, next, cells.length);
        next += cells.length;
        return this;
    }

    /** In two columns, which {@code wide_at} of {@code common.cuh} joins. */
    Table addWide(long value) {
        return add((int) value, (int) (value >>> 32));
    }

    int[] values() {
        return values;
    }
}
