package org.neuroengine.engine.internal.cpu;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.neuroengine.engine.internal.backend.AdamStep;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.DropoutMask;
import org.neuroengine.engine.internal.backend.Unary;

/**
 * {@link Loops} in the Vector API.
 *
 * <p>Two rules shape this code. No vector is passed to or returned from a method of ours: a call that C2 does not
 * inline would box it. And only exactly rounded operations are used: the API's own {@code EXP} and summing across lanes
 * give other bits once compiled, which would make a run depend on the JIT's timing.
 */
final class VectorLoops extends Loops {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final int[] LANE_STEPS = IntStream.range(0, LANES)
            .map(lane -> lane * DropoutMask.COLUMN_STEP)
            .toArray();

    private static final CellLoops CELLS = new VectorCellLoops();
    private static final NormLoops NORMS = new VectorNormLoops();

    @Override
    CellLoops cells() {
        return CELLS;
    }

    @Override
    NormLoops norms() {
        return NORMS;
    }

    @Override
    String description() {
        return "Vector API, " + SPECIES.vectorBitSize() + "-bit";
    }

    @Override
    int lanes() {
        return LANES;
    }

    @Override
    int tileRows() {
        return VectorTile.ROWS;
    }

    @Override
    void tile(
            int depth,
            float[] a,
            int ao,
            float[] b,
            int bo,
            float[] base,
            int[] baseRows,
            float[] c,
            int[] rows,
            int row,
            int column) {
        VectorTile.multiply(depth, a, ao, b, bo, base, baseRows, c, rows, row, column);
    }

    @Override
    void copyRows(float[] x, int xo, int xStride, float[] y, int yo, int yStride, int rows, int width) {
        if (width > LANES) {
            super.copyRows(x, xo, xStride, y, yo, yStride, rows, width);
            return;
        }
        int whole = Math.max(0, Math.min(rows, (x.length - xo - LANES + xStride) / xStride));
        for (int row = 0; row < whole; row++) {
            FloatVector.fromArray(SPECIES, x, xo + row * xStride).intoArray(y, yo + row * yStride);
        }
        super.copyRows(x, xo + whole * xStride, xStride, y, yo + whole * yStride, yStride, rows - whole, width);
    }

    @Override
    void deal(float[] x, int xo, float[] y, int yo, int panelSize, int panels) {
        for (int panel = 0; panel < panels; panel++) {
            FloatVector.fromArray(SPECIES, x, xo + panel * 2 * LANES).intoArray(y, yo + panel * panelSize);
            FloatVector.fromArray(SPECIES, x, xo + panel * 2 * LANES + LANES)
                    .intoArray(y, yo + panel * panelSize + LANES);
        }
    }

    @Override
    void affine(float[] x, int xo, float scale, float shift, float[] y, int yo, int n) {
        int whole = SPECIES.loopBound(n);
        for (int i = 0; i < whole; i += LANES) {
            FloatVector.fromArray(SPECIES, x, xo + i).mul(scale).add(shift).intoArray(y, yo + i);
        }
        super.affine(x, xo + whole, scale, shift, y, yo + whole, n - whole);
    }

    @Override
    void map(Unary op, float[] x, int xo, float[] y, int yo, int n) {
        int whole = SPECIES.loopBound(n);
        switch (op) {
            case EXP -> VectorMath.EXP.apply(x, xo, y, yo, whole);
            case TANH -> VectorMath.TANH.apply(x, xo, y, yo, whole);
            case SIGMOID -> VectorMath.SIGMOID.apply(x, xo, y, yo, whole);
            case SQRT -> VectorArithmetic.sqrt(x, xo, y, yo, whole);
            case RELU -> VectorArithmetic.relu(x, xo, y, yo, whole);
            case ABS -> VectorArithmetic.abs(x, xo, y, yo, whole);
            case LOG -> VectorMath.log(x, xo, y, yo, whole);
        }
        super.map(op, x, xo + whole, y, yo + whole, n - whole);
    }

    @Override
    void zip(Binary op, float[] a, int ao, float[] b, int bo, float[] y, int yo, int n) {
        int whole = SPECIES.loopBound(n);
        switch (op) {
            case ADD -> VectorArithmetic.add(a, ao, b, bo, y, yo, whole);
            case SUBTRACT -> VectorArithmetic.subtract(a, ao, b, bo, y, yo, whole);
            case MULTIPLY -> VectorArithmetic.multiply(a, ao, b, bo, y, yo, whole);
            case DIVIDE -> VectorArithmetic.divide(a, ao, b, bo, y, yo, whole);
            case GATE -> VectorArithmetic.gate(a, ao, b, bo, y, yo, whole);
            case FIRST -> System.arraycopy(a, ao, y, yo, whole);
        }
        super.zip(op, a, ao + whole, b, bo + whole, y, yo + whole, n - whole);
    }

    /** The rest is fused too, so that a streamed product has the bits of a tiled one. */
    @Override
    void addScaled(float scale, float[] x, int xo, float[] y, int yo, int n) {
        int whole = SPECIES.loopBound(n);
        FloatVector factor = FloatVector.broadcast(SPECIES, scale);
        for (int i = 0; i < whole; i += LANES) {
            factor.fma(FloatVector.fromArray(SPECIES, x, xo + i), FloatVector.fromArray(SPECIES, y, yo + i))
                    .intoArray(y, yo + i);
        }
        for (int i = whole; i < n; i++) {
            y[yo + i] = Math.fma(scale, x[xo + i], y[yo + i]);
        }
    }

    @Override
    void addScaledRows(float[] a, int ao, float[] x, int xo, int stride, float[] y, int yo, int n) {
        int whole = SPECIES.loopBound(n);
        FloatVector a0 = FloatVector.broadcast(SPECIES, a[ao]);
        FloatVector a1 = FloatVector.broadcast(SPECIES, a[ao + 1]);
        FloatVector a2 = FloatVector.broadcast(SPECIES, a[ao + 2]);
        FloatVector a3 = FloatVector.broadcast(SPECIES, a[ao + 3]);
        for (int i = 0; i < whole; i += LANES) {
            FloatVector sum =
                    a0.fma(FloatVector.fromArray(SPECIES, x, xo + i), FloatVector.fromArray(SPECIES, y, yo + i));
            sum = a1.fma(FloatVector.fromArray(SPECIES, x, xo + stride + i), sum);
            sum = a2.fma(FloatVector.fromArray(SPECIES, x, xo + 2 * stride + i), sum);
            a3.fma(FloatVector.fromArray(SPECIES, x, xo + 3 * stride + i), sum).intoArray(y, yo + i);
        }
        if (whole < n) {
            super.addScaledRows(a, ao, x, xo + whole, stride, y, yo + whole, n - whole);
        }
    }

    @Override
    void addProduct(float[] a, int ao, float[] b, int bo, float[] y, int yo, int n) {
        int whole = SPECIES.loopBound(n);
        for (int i = 0; i < whole; i += LANES) {
            FloatVector.fromArray(SPECIES, a, ao + i)
                    .fma(FloatVector.fromArray(SPECIES, b, bo + i), FloatVector.fromArray(SPECIES, y, yo + i))
                    .intoArray(y, yo + i);
        }
        super.addProduct(a, ao + whole, b, bo + whole, y, yo + whole, n - whole);
    }

    @Override
    float dot(float[] a, int ao, float[] b, int bo, int n, float[] scratch) {
        int whole = SPECIES.loopBound(n);
        FloatVector sum = FloatVector.zero(SPECIES);
        for (int i = 0; i < whole; i += LANES) {
            sum = FloatVector.fromArray(SPECIES, a, ao + i).fma(FloatVector.fromArray(SPECIES, b, bo + i), sum);
        }
        sum.intoArray(scratch, 0);
        return (float) sum(scratch, 0, LANES) + super.dot(a, ao + whole, b, bo + whole, n - whole, scratch);
    }

    @Override
    float max(float[] x, int xo, int n) {
        int whole = SPECIES.loopBound(n);
        FloatVector max = FloatVector.broadcast(SPECIES, Float.NEGATIVE_INFINITY);
        for (int i = 0; i < whole; i += LANES) {
            max = max.max(FloatVector.fromArray(SPECIES, x, xo + i));
        }
        return Math.max(max.reduceLanes(VectorOperators.MAX), super.max(x, xo + whole, n - whole));
    }

    @Override
    void flush(float[] x, int xo, int n) {
        int whole = SPECIES.loopBound(n);
        for (int i = 0; i < whole; i += LANES) {
            FloatVector v = FloatVector.fromArray(SPECIES, x, xo + i);
            v.blend(0, v.abs().lt(TINY)).intoArray(x, xo + i);
        }
        super.flush(x, xo + whole, n - whole);
    }

    @Override
    void dropout(DropoutMask mask, int row, int from, float[] x, float[] y) {
        int whole = from + SPECIES.loopBound(mask.width() - from);
        int key = mask.rowKeys()[row];
        int start = row * mask.width();
        int threshold = mask.threshold();
        float scale = (float) mask.scale();
        for (int column = from; column < whole; column += LANES) {
            IntVector h = IntVector.fromArray(IntVector.SPECIES_PREFERRED, LANE_STEPS, 0)
                    .add(key + column * DropoutMask.COLUMN_STEP);
            h = h.lanewise(VectorOperators.XOR, h.lanewise(VectorOperators.LSHR, 16))
                    .mul(DropoutMask.MIX_1);
            h = h.lanewise(VectorOperators.XOR, h.lanewise(VectorOperators.LSHR, 13))
                    .mul(DropoutMask.MIX_2);
            h = h.lanewise(VectorOperators.XOR, h.lanewise(VectorOperators.LSHR, 16))
                    .lanewise(VectorOperators.LSHR, 8);
            IntVector kept = h.sub(threshold).lanewise(VectorOperators.ASHR, 31).not(); // all ones or all zeros
            FloatVector scaled =
                    FloatVector.fromArray(SPECIES, x, start + column).mul(scale);
            scaled.reinterpretAsInts().and(kept).reinterpretAsFloats().intoArray(y, start + column);
        }
        super.dropout(mask, row, whole, x, y);
    }

    @Override
    void adam(AdamStep step, float[] gradient, float[] first, float[] second, float[] weights, int from, int to) {
        int whole = from + SPECIES.loopBound(to - from);
        float share1 = (float) (1 - step.beta1());
        float share2 = (float) (1 - step.beta2());
        float stepSize = (float) step.stepSize();
        float rootScale = (float) step.rootScale();
        float epsilon = (float) step.epsilon();
        float shrink = (float) step.shrink();
        for (int i = from; i < whole; i += LANES) {
            FloatVector g = FloatVector.fromArray(SPECIES, gradient, i);
            FloatVector m = FloatVector.fromArray(SPECIES, first, i);
            FloatVector v = FloatVector.fromArray(SPECIES, second, i);
            m = g.sub(m).mul(share1).add(m);
            v = g.mul(g).sub(v).mul(share2).add(v);
            m.blend(0, m.abs().lt(TINY)).intoArray(first, i);
            v.blend(0, v.lt(TINY)).intoArray(second, i);
            FloatVector change = m.mul(stepSize).div(v.sqrt().mul(rootScale).add(epsilon));
            FloatVector.fromArray(SPECIES, weights, i).mul(shrink).sub(change).intoArray(weights, i);
        }
        super.adam(step, gradient, first, second, weights, whole, to);
    }

    @Override
    void blend(float[] x, float share, float[] average, int from, int to) {
        int whole = from + SPECIES.loopBound(to - from);
        for (int i = from; i < whole; i += LANES) {
            FloatVector old = FloatVector.fromArray(SPECIES, average, i);
            FloatVector.fromArray(SPECIES, x, i).sub(old).mul(share).add(old).intoArray(average, i);
        }
        super.blend(x, share, average, whole, to);
    }

    @Override
    void addAmplitudes(float[] taps, float[] x, int xo, int step, float[] y, int yo) {
        VectorAmplitudes.add(taps, x, xo, step, y, yo);
    }
}
