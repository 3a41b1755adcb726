package org.neuroengine.engine.internal.backend;

/**
 * A mask [rows, width] that is never stored: an element's fate is a hash of its row's key and its column, so it is
 * the same on every back end, with any number of threads, and again in the backward pass.
 */
public record DropoutMask(int[] rowKeys, int width, double rate) {
    /** 2³² over the golden ratio. */
    public static final int COLUMN_STEP = 0x9E3779B9;
    /** The multipliers of MurmurHash3's finaliser. */
    public static final int MIX_1 = 0x85EBCA6B;

    public static final int MIX_2 = 0xC2B2AE35;

    /** An element is kept if its draw is at least this. */
    public int threshold() {
        return (int) Math.round(rate * (1 << 24));
    }

    /** What kept elements are multiplied by. */
    public double scale() {
        return 1 / (1 - rate);
    }

    /** A rectangle of this mask, as a mask of its own. */
    public DropoutMask part(int firstRow, int rows, int firstColumn, int columns) {
        int[] keys = new int[rows];
        for (int row = 0; row < rows; row++) {
            keys[row] = rowKeys[firstRow + row] + firstColumn * COLUMN_STEP;
        }
        return new DropoutMask(keys, columns, rate);
    }

    /** A uniform 24-bit number. */
    public static int draw(int rowKey, int column) {
        int h = rowKey + column * COLUMN_STEP;
        h = (h ^ h >>> 16) * MIX_1;
        h = (h ^ h >>> 13) * MIX_2;
        return (h ^ h >>> 16) >>> 8;
    }
}
