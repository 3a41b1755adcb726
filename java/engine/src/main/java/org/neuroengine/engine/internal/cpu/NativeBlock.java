package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Workers.ceilDiv;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One call of the native product, {@code native/cpu/product.h}, with its bounds checked. A block is small enough to
 * take milliseconds, for which the collector may have to wait. Each thread has one.
 */
final class NativeBlock {
    // As in native/cpu/packing.h.
    static final int TILE_ROWS = 6;
    static final int MAX_ROWS = 1032;
    static final int MAX_COLUMNS = 2048;
    static final int MAX_WORDS = 512;
    static final int PANEL = Float32.panelWidth();

    // The fields of `Plan` in native/cpu/product.h: some numbers, and then each operand's two tables of rows.
    private static final int ROWS = 0;
    private static final int COLUMNS = 1;
    private static final int TERMS = 2;
    private static final int START = 3;
    private static final int BIAS_AT = 4;
    private static final int PANELS_AT = 5;
    private static final int TABLE = 2048;
    private static final int SIGN = 2 * TABLE; // within an operand
    private static final int TRANSPOSED = SIGN + 1;
    private static final int OPERAND = SIGN + 2;
    private static final int LEFT = 6;
    private static final int RIGHT = LEFT + OPERAND;
    private static final int RESULT = RIGHT + OPERAND;

    // What the product is added to.
    private static final int FROM_ZERO = 0;
    private static final int FROM_BIAS = 1;
    private static final int FROM_RESULT = 2;

    private static final ThreadLocal<NativeBlock> OWN = ThreadLocal.withInitial(NativeBlock::new);

    private final int[] plan = new int[RESULT + OPERAND];
    private boolean bfloat16;
    private int rows;
    private int columns;
    private int terms;

    /**
     * Where a block of a matrix starts. With a sign of 1 or -1, a second block takes part: it is added to or taken from
     * an operand, or in the result gets the product with that sign.
     */
    record Place(int row, int column, int sign, int secondRow, int secondColumn) {
        Place(int row, int column) {
            this(row, column, 0, 0, 0);
        }
    }

    record Left(Matrix matrix, boolean transposed, Place place) {}

    record Result(Matrix matrix, Gemm.Base base, Place place) {}

    /** This thread's block, for a product [rows, terms] · [terms, columns]. */
    static NativeBlock of(boolean bfloat16, int rows, int columns, int terms) {
        NativeBlock block = OWN.get();
        block.bfloat16 = bfloat16;
        block.rows = 1 + Objects.checkIndex(rows - 1, MAX_ROWS);
        block.columns = 1 + Objects.checkIndex(columns - 1, MAX_COLUMNS);
        block.terms = 1 + Objects.checkIndex(terms - 1, maxTerms(bfloat16));
        block.plan[ROWS] = rows;
        block.plan[COLUMNS] = columns;
        block.plan[TERMS] = terms;
        return block;
    }

    static int maxTerms(boolean bfloat16) {
        return bfloat16 ? 2 * MAX_WORDS : MAX_WORDS;
    }

    /** The elements that this many terms take in a column of a panel. */
    static int words(boolean bfloat16, int terms) {
        return bfloat16 ? ceilDiv(terms, 2) : terms;
    }

    /** The first element that starts a cache line, until the collector moves the array. Only speed depends on it. */
    static int lineStart(float[] array) {
        return Float32.lineStart(array);
    }

    /** Packs a block of b into panels from {@code at} on. */
    void pack(Gemm.Plain b, Place place, float[] to, int at) {
        planRight(b, place);
        planPanels(to, at);
        if (bfloat16) {
            Bfloat16.pack(plan, b.matrix().array(), to);
        } else {
            Float32.pack(plan, b.matrix().array(), to);
        }
    }

    /** Multiplies by a block of b where it lies. */
    void multiply(Left a, Gemm.Plain b, Place place, Result c) {
        planRight(b, place);
        plan[PANELS_AT] = -1;
        run(a, b.matrix().array(), c);
    }

    /** Multiplies by the panels from {@code at} on. */
    void multiply(Left a, float[] panels, int at, Result c) {
        planPanels(panels, at);
        run(a, panels, c);
    }

    /** Multiplies a row or two in float32, with nothing packed. Places must not have second blocks. */
    void stream(Left a, Gemm.Plain b, Place place, Result c) {
        if (rows > Gemm.STREAMED_ROWS || a.transposed() || b.transposed()) {
            throw new IllegalArgumentException("only a row or two can be streamed, with nothing transposed");
        }
        planOperand(LEFT, a.matrix(), false, a.place(), rows, terms);
        planRight(b, place);
        float[] bias = planResult(c);
        Float32.stream(
                plan,
                a.matrix().array(),
                a.matrix().spare(),
                b.matrix().array(),
                bias,
                c.matrix().array());
    }

    private void run(Left a, float[] b, Result c) {
        Matrix left = a.matrix();
        planOperand(LEFT, left, a.transposed(), a.place(), rows, terms);
        float[] bias = planResult(c);
        boolean done = bfloat16
                ? Bfloat16.multiply(
                        plan, left.array(), left.spare(), b, bias, c.matrix().array())
                : Float32.multiply(
                        plan, left.array(), left.spare(), b, bias, c.matrix().array());
        if (!done) {
            throw new OutOfMemoryError("no native memory for a product's scratch");
        }
    }

    /** Returns the bias's array, if there is one. */
    private float @Nullable [] planResult(Result c) {
        planOperand(RESULT, c.matrix(), false, c.place(), rows, columns);
        Matrix bias = c.base().bias();
        if (bias == null) {
            plan[START] = c.base().result() ? FROM_RESULT : FROM_ZERO;
            return null;
        }
        plan[START] = FROM_BIAS;
        plan[BIAS_AT] = bias.offset(0) + c.place().column();
        Bounds.check(bias.array(), plan[BIAS_AT], columns);
        return bias.array();
    }

    private void planPanels(float[] panels, int at) {
        Bounds.check(panels, at, (long) ceilDiv(columns, PANEL) * PANEL * words(bfloat16, terms));
        plan[PANELS_AT] = at;
    }

    private void planRight(Gemm.Plain b, Place place) {
        planOperand(RIGHT, b.matrix(), b.transposed(), place, terms, columns);
    }

    private void planOperand(int operand, Matrix x, boolean transposed, Place place, int height, int width) {
        if (operand != LEFT && x.spare() != null) {
            throw new IllegalArgumentException("only a left operand may have spare rows");
        }
        plan[operand + SIGN] = place.sign();
        plan[operand + TRANSPOSED] = transposed ? 1 : 0;
        for (int part = 0; part < (place.sign() == 0 ? 1 : 2); part++) {
            int row = part == 0 ? place.row() : place.secondRow();
            int column = part == 0 ? place.column() : place.secondColumn();
            if (transposed) {
                x.locate(column, width, row, height, plan, operand + part * TABLE);
            } else {
                x.locate(row, height, column, width, plan, operand + part * TABLE);
            }
        }
    }

    private static final class Float32 {
        static native int panelWidth();

        static native int lineStart(float[] array);

        static native void pack(int[] plan, float[] b, float[] to);

        static native boolean multiply(
                int[] plan, float[] a, float @Nullable [] spare, float[] b, float @Nullable [] bias, float[] c);

        static native void stream(
                int[] plan, float[] a, float @Nullable [] spare, float[] b, float @Nullable [] bias, float[] c);
    }

    private static final class Bfloat16 {
        static native void pack(int[] plan, float[] b, float[] to);

        static native boolean multiply(
                int[] plan, float[] a, float @Nullable [] spare, float[] b, float @Nullable [] bias, float[] c);
    }
}
