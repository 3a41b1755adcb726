package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Workers.ceilDiv;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.Product;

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
    private boolean transposeA;
    private boolean transposeB;
    private Box box = new Box(0, 1, 0, 1, 0, 1);

    /** Some rows and columns of a result, and some terms of their sums. */
    record Box(int row, int rows, int column, int columns, int term, int terms) {}

    /** This thread's block, set to a part of a product. */
    static NativeBlock of(boolean bfloat16, Product product, Box box) {
        NativeBlock block = OWN.get();
        block.bfloat16 = bfloat16;
        block.transposeA = product.transposeA();
        block.transposeB = product.transposeB();
        block.box = box;
        block.plan[ROWS] = 1 + Objects.checkIndex(box.rows() - 1, MAX_ROWS);
        block.plan[COLUMNS] = 1 + Objects.checkIndex(box.columns() - 1, MAX_COLUMNS);
        block.plan[TERMS] = 1 + Objects.checkIndex(box.terms() - 1, maxTerms(bfloat16));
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

    /** Packs this block of b into panels from {@code at} on. */
    void pack(Operand b, float[] to, int at) {
        planRight(b);
        planPanels(to, at);
        if (bfloat16) {
            Bfloat16.pack(plan, b.array(), to);
        } else {
            Float32.pack(plan, b.array(), to);
        }
    }

    /** c = base + a · b. */
    void multiply(Operand a, Operand b, Gemm.Base base, Operand c) {
        planRight(b);
        plan[PANELS_AT] = -1;
        run(a, b.array(), base, c);
    }

    /** The same with b as the panels from {@code at} on. */
    void multiply(Operand a, float[] panels, int at, Gemm.Base base, Operand c) {
        planPanels(panels, at);
        run(a, panels, base, c);
    }

    /** The same for a row or two, in float32 and with nothing packed. It reads only the operands' first parts. */
    void stream(Operand a, Operand b, Gemm.Base base, Operand c) {
        if (box.rows() > Gemm.STREAMED_ROWS || transposeA || transposeB) {
            throw new IllegalArgumentException("only a row or two can be streamed, with nothing transposed");
        }
        float[] spare = planLeft(a);
        planRight(b);
        Float32.stream(plan, a.array(), spare, b.array(), planResult(base, c), c.array());
    }

    private void run(Operand a, float[] b, Gemm.Base base, Operand c) {
        float[] spare = planLeft(a);
        float[] bias = planResult(base, c);
        boolean done = bfloat16
                ? Bfloat16.multiply(plan, a.array(), spare, b, bias, c.array())
                : Float32.multiply(plan, a.array(), spare, b, bias, c.array());
        if (!done) {
            throw new OutOfMemoryError("no native memory for a product's scratch");
        }
    }

    /** Returns the spare array, if there is one. */
    private float @Nullable [] planLeft(Operand a) {
        planOperand(LEFT, a, transposeA, box.row(), box.rows(), box.term(), box.terms());
        return a.first().matrix().spare();
    }

    private void planRight(Operand b) {
        planOperand(RIGHT, b, transposeB, box.term(), box.terms(), box.column(), box.columns());
    }

    /** Returns the bias's array, if there is one. */
    private float @Nullable [] planResult(Gemm.Base base, Operand c) {
        planOperand(RESULT, c, false, box.row(), box.rows(), box.column(), box.columns());
        Matrix bias = base.bias();
        if (bias == null) {
            plan[START] = base.result() ? FROM_RESULT : FROM_ZERO;
            return null;
        }
        plan[START] = FROM_BIAS;
        plan[BIAS_AT] = bias.offset(0) + c.first().column() + box.column();
        Bounds.check(bias.array(), plan[BIAS_AT], box.columns());
        return bias.array();
    }

    private void planPanels(float[] panels, int at) {
        Bounds.check(panels, at, (long) ceilDiv(box.columns(), PANEL) * PANEL * words(bfloat16, box.terms()));
        plan[PANELS_AT] = at;
    }

    private void planOperand(int field, Operand x, boolean transposed, int row, int rows, int column, int columns) {
        if (field != LEFT && x.first().matrix().spare() != null) {
            throw new IllegalArgumentException("only a left operand may have spare rows");
        }
        plan[field + SIGN] = x.sign();
        plan[field + TRANSPOSED] = transposed ? 1 : 0;
        for (int table = 0; table < (x.sign() == 0 ? 1 : 2); table++) {
            Operand.Part part = table == 0 ? x.first() : x.second();
            int at = field + table * TABLE;
            if (transposed) {
                part.matrix().locate(part.column() + column, columns, part.row() + row, rows, plan, at);
            } else {
                part.matrix().locate(part.row() + row, rows, part.column() + column, columns, plan, at);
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
