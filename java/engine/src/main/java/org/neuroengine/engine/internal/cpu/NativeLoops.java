package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Bounds.check;
import static org.neuroengine.engine.internal.cpu.Bounds.checkRange;
import static org.neuroengine.engine.internal.cpu.Bounds.checkRows;

import java.util.Locale;
import java.util.Objects;
import org.neuroengine.engine.internal.backend.AdamStep;
import org.neuroengine.engine.internal.backend.Assembly;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.DropoutMask;
import org.neuroengine.engine.internal.backend.Unary;

/**
 * {@link Loops} by {@code elements.h}, {@code sums.h} and {@code noise.h} in {@code native/cpu}. A call costs about as much as a hundred
 * elements do, so kernels should hand over many rows at once.
 */
final class NativeLoops extends Loops {
    /** Up to this many elements, plain arithmetic is done before a call would have started. */
    private static final int FEW = 24;

    private static final int HUGE_PAGE = 1 << 19; // elements

    private final String variant;
    private final CellLoops cells = new NativeCellLoops();
    private final NormLoops norms = new NativeNormLoops();

    NativeLoops(String variant) {
        this.variant = variant;
    }

    @Override
    CellLoops cells() {
        return cells;
    }

    @Override
    NormLoops norms() {
        return norms;
    }

    @Override
    String description() {
        return "native " + variant.toUpperCase(Locale.ROOT).replace("512", "-512");
    }

    /** A product's rows lie pages apart, so with small pages it waits for their addresses to be translated. */
    @Override
    void useHugePages(float[] array) {
        if (array.length < HUGE_PAGE / 2) {
            return;
        }
        for (int at = 0; at < array.length; at += Math.min(HUGE_PAGE, array.length - at)) {
            Jni.useHugePages(array, at, Math.min(HUGE_PAGE, array.length - at));
        }
    }

    @Override
    void affine(float[] x, int xo, float scale, float shift, float[] y, int yo, int n) {
        if (n <= FEW) {
            super.affine(x, xo, scale, shift, y, yo, n);
            return;
        }
        check(x, xo, n);
        check(y, yo, n);
        Jni.affine(x, xo, scale, shift, y, yo, n);
    }

    @Override
    void map(Unary op, float[] x, int xo, float[] y, int yo, int n) {
        check(x, xo, n);
        check(y, yo, n);
        int code = switch (op) {
            case EXP -> 0;
            case LOG -> 1;
            case SQRT -> 2;
            case TANH -> 3;
            case SIGMOID -> 4;
            case RELU -> 5;
            case ABS -> 6;
        };
        Jni.map(code, x, xo, y, yo, n);
    }

    @Override
    void zip(Binary op, float[] a, int ao, float[] b, int bo, float[] y, int yo, int n) {
        int code = switch (op) {
            case ADD -> 0;
            case SUBTRACT -> 1;
            case MULTIPLY -> 2;
            case DIVIDE -> 3;
            case GATE -> 4;
            case FIRST -> -1;
        };
        if (n <= FEW || code < 0) {
            super.zip(op, a, ao, b, bo, y, yo, n);
            return;
        }
        check(a, ao, n);
        check(b, bo, n);
        check(y, yo, n);
        Jni.zip(code, a, ao, b, bo, y, yo, n);
    }

    @Override
    void addScaled(float scale, float[] x, int xo, float[] y, int yo, int n) {
        check(x, xo, n);
        check(y, yo, n);
        Jni.addScaled(scale, x, xo, y, yo, n);
    }

    @Override
    void addProduct(float[] a, int ao, float[] b, int bo, float[] y, int yo, int n) {
        check(a, ao, n);
        check(b, bo, n);
        check(y, yo, n);
        Jni.addProduct(a, ao, b, bo, y, yo, n);
    }

    @Override
    float dot(float[] a, int ao, float[] b, int bo, int n, float[] scratch) {
        check(a, ao, n);
        check(b, bo, n);
        return Jni.dot(a, ao, b, bo, n);
    }

    @Override
    void dotRows(float[] a, int ao, Rows x, float[] y, int yo) {
        check(a, ao, x.width());
        checkRows(x.array(), x.indices(), x.first(), x.count(), x.width());
        check(y, yo, x.count());
        Jni.dotRows(a, ao, x.array(), x.indices(), x.first(), x.count(), x.width(), y, yo);
    }

    @Override
    void addRows(float[] scales, int so, Rows x, float[] y, int yo) {
        check(scales, so, x.count());
        checkRows(x.array(), x.indices(), x.first(), x.count(), x.width());
        check(y, yo, x.width());
        Jni.addRows(scales, so, x.array(), x.indices(), x.first(), x.count(), x.width(), y, yo);
    }

    @Override
    void addToRows(float[] scales, int so, float[] x, int xo, Rows y) {
        check(scales, so, y.count());
        check(x, xo, y.width());
        checkRows(y.array(), y.indices(), y.first(), y.count(), y.width());
        Jni.addToRows(scales, so, x, xo, y.array(), y.indices(), y.first(), y.count(), y.width());
    }

    @Override
    double softmax(float[] x, int xo, int n) {
        check(x, xo, n);
        return Jni.softmax(x, xo, n);
    }

    @Override
    double sum(float[] x, int xo, int n) {
        if (n <= FEW) {
            return super.sum(x, xo, n);
        }
        check(x, xo, n);
        return Jni.sum(x, xo, n);
    }

    @Override
    float max(float[] x, int xo, int n) {
        if (n <= FEW) {
            return super.max(x, xo, n);
        }
        check(x, xo, n);
        return Jni.max(x, xo, n);
    }

    @Override
    void flush(float[] x, int xo, int n) {
        check(x, xo, n);
        Jni.flush(x, xo, n);
    }

    @Override
    void dropoutRows(DropoutMask mask, int from, int to, float[] x, float[] y) {
        Objects.checkFromToIndex(from, to, mask.rowKeys().length);
        checkRange(x, from, to, mask.width());
        checkRange(y, from, to, mask.width());
        Jni.dropout(mask.rowKeys(), from, to, mask.width(), mask.threshold(), (float) mask.scale(), x, y);
    }

    @Override
    void addNoise(long state, CpuAssembly.Channels channels, int rows, float[] x, int xo) {
        int width = channels.gains().length;
        check(channels.offsets(), 0, width);
        check(x, xo, (long) rows * width);
        Jni.addNoise(
                state, channels.white(), Assembly.BELL_SCALE, channels.offsets(), channels.gains(), rows, width, x, xo);
    }

    @Override
    void adam(AdamStep step, float[] gradient, float[] first, float[] second, float[] weights, int from, int to) {
        checkRange(gradient, from, to, 1);
        checkRange(first, from, to, 1);
        checkRange(second, from, to, 1);
        checkRange(weights, from, to, 1);
        Jni.adam(
                (float) (1 - step.beta1()),
                (float) (1 - step.beta2()),
                (float) step.stepSize(),
                (float) step.rootScale(),
                (float) step.epsilon(),
                (float) step.shrink(),
                gradient,
                first,
                second,
                weights,
                from,
                to);
    }

    @Override
    void blend(float[] x, float share, float[] average, int from, int to) {
        checkRange(x, from, to, 1);
        checkRange(average, from, to, 1);
        Jni.blend(x, share, average, from, to);
    }

    private static final class Jni {
        static native void useHugePages(float[] array, int offset, int n);

        static native void affine(float[] x, int xo, float scale, float shift, float[] y, int yo, int n);

        static native void map(int op, float[] x, int xo, float[] y, int yo, int n);

        static native void zip(int op, float[] a, int ao, float[] b, int bo, float[] y, int yo, int n);

        static native void addScaled(float scale, float[] x, int xo, float[] y, int yo, int n);

        static native void addProduct(float[] a, int ao, float[] b, int bo, float[] y, int yo, int n);

        static native void flush(float[] x, int xo, int n);

        static native void dropout(
                int[] rowKeys, int from, int to, int width, int threshold, float scale, float[] x, float[] y);

        static native void addNoise(
                long state,
                float white,
                float bellScale,
                float[] offsets,
                float[] gains,
                int rows,
                int width,
                float[] x,
                int xo);

        static native void adam(
                float share1,
                float share2,
                float stepSize,
                float rootScale,
                float epsilon,
                float shrink,
                float[] gradient,
                float[] first,
                float[] second,
                float[] weights,
                int from,
                int to);

        static native void blend(float[] x, float share, float[] average, int from, int to);

        static native float dot(float[] a, int ao, float[] b, int bo, int n);

        static native double sum(float[] x, int xo, int n);

        static native float max(float[] x, int xo, int n);

        static native double softmax(float[] x, int xo, int n);

        static native void dotRows(
                float[] a, int ao, float[] x, int[] rows, int first, int count, int n, float[] y, int yo);

        static native void addRows(
                float[] scales, int so, float[] x, int[] rows, int first, int count, int n, float[] y, int yo);

        static native void addToRows(
                float[] scales, int so, float[] x, int xo, float[] y, int[] rows, int first, int count, int n);
    }
}
