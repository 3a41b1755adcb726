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
        FloatVector c00 = FloatVector.zero(SPECIES);
        FloatVector c01 = c00, c10 = c00, c11 = c00, c20 = c00, c21 = c00;
        FloatVector c30 = c00, c31 = c00, c40 = c00, c41 = c00, c50 = c00, c51 = c00;
        for (int k = 0; k < depth; k++) {
            FloatVector b0 = FloatVector.fromArray(SPECIES, b, bo + k * 2 * LANES);
            FloatVector b1 = FloatVector.fromArray(SPECIES, b, bo + k * 2 * LANES + LANES);
            FloatVector a0 = FloatVector.broadcast(SPECIES, a[ao + k]);
            c00 = a0.fma(b0, c00);
            c01 = a0.fma(b1, c01);
            FloatVector a1 = FloatVector.broadcast(SPECIES, a[ao + k + PACKED_STRIDE]);
            c10 = a1.fma(b0, c10);
            c11 = a1.fma(b1, c11);
            FloatVector a2 = FloatVector.broadcast(SPECIES, a[ao + k + 2 * PACKED_STRIDE]);
            c20 = a2.fma(b0, c20);
            c21 = a2.fma(b1, c21);
            FloatVector a3 = FloatVector.broadcast(SPECIES, a[ao + k + 3 * PACKED_STRIDE]);
            c30 = a3.fma(b0, c30);
            c31 = a3.fma(b1, c31);
            FloatVector a4 = FloatVector.broadcast(SPECIES, a[ao + k + 4 * PACKED_STRIDE]);
            c40 = a4.fma(b0, c40);
            c41 = a4.fma(b1, c41);
            FloatVector a5 = FloatVector.broadcast(SPECIES, a[ao + k + 5 * PACKED_STRIDE]);
            c50 = a5.fma(b0, c50);
            c51 = a5.fma(b1, c51);
        }
        int next = column + LANES;
        c00.add(FloatVector.fromArray(SPECIES, base, baseRows[row] + column)).intoArray(c, rows[row] + column);
        c01.add(FloatVector.fromArray(SPECIES, base, baseRows[row] + next)).intoArray(c, rows[row] + next);
        c10.add(FloatVector.fromArray(SPECIES, base, baseRows[row + 1] + column))
                .intoArray(c, rows[row + 1] + column);
        c11.add(FloatVector.fromArray(SPECIES, base, baseRows[row + 1] + next)).intoArray(c, rows[row + 1] + next);
        c20.add(FloatVector.fromArray(SPECIES, base, baseRows[row + 2] + column))
                .intoArray(c, rows[row + 2] + column);
        c21.add(FloatVector.fromArray(SPECIES, base, baseRows[row + 2] + next)).intoArray(c, rows[row + 2] + next);
        c30.add(FloatVector.fromArray(SPECIES, base, baseRows[row + 3] + column))
                .intoArray(c, rows[row + 3] + column);
        c31.add(FloatVector.fromArray(SPECIES, base, baseRows[row + 3] + next)).intoArray(c, rows[row + 3] + next);
        c40.add(FloatVector.fromArray(SPECIES, base, baseRows[row + 4] + column))
                .intoArray(c, rows[row + 4] + column);
        c41.add(FloatVector.fromArray(SPECIES, base, baseRows[row + 4] + next)).intoArray(c, rows[row + 4] + next);
        c50.add(FloatVector.fromArray(SPECIES, base, baseRows[row + 5] + column))
                .intoArray(c, rows[row + 5] + column);
        c51.add(FloatVector.fromArray(SPECIES, base, baseRows[row + 5] + next)).intoArray(c, rows[row + 5] + next);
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
        int whole = op == Unary.LOG || op == Unary.ABS ? 0 : SPECIES.loopBound(n);
        switch (op) {
            case EXP -> VectorMath.EXP.apply(x, xo, y, yo, whole);
            case TANH -> VectorMath.TANH.apply(x, xo, y, yo, whole);
            case SIGMOID -> VectorMath.SIGMOID.apply(x, xo, y, yo, whole);
            case SQRT -> VectorArithmetic.sqrt(x, xo, y, yo, whole);
            case RELU -> VectorArithmetic.relu(x, xo, y, yo, whole);
            case LOG, ABS -> {}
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
    void addAmplitudes(float[] taps, float[] x, int xo, float[] y, int yo) {
        FloatVector re0 = FloatVector.zero(SPECIES);
        FloatVector im0 = re0, re1 = re0, im1 = re0, re2 = re0, im2 = re0, re3 = re0, im3 = re0;
        for (int k = 0, count = taps.length / 8; k < count; k++) {
            FloatVector after = FloatVector.fromArray(SPECIES, x, xo + k * LANES);
            FloatVector before = FloatVector.fromArray(SPECIES, x, xo - k * LANES);
            FloatVector even = after.add(before);
            FloatVector odd = after.sub(before);
            re0 = even.fma(FloatVector.broadcast(SPECIES, taps[k * 8]), re0);
            im0 = odd.fma(FloatVector.broadcast(SPECIES, taps[k * 8 + 1]), im0);
            re1 = even.fma(FloatVector.broadcast(SPECIES, taps[k * 8 + 2]), re1);
            im1 = odd.fma(FloatVector.broadcast(SPECIES, taps[k * 8 + 3]), im1);
            re2 = even.fma(FloatVector.broadcast(SPECIES, taps[k * 8 + 4]), re2);
            im2 = odd.fma(FloatVector.broadcast(SPECIES, taps[k * 8 + 5]), im2);
            re3 = even.fma(FloatVector.broadcast(SPECIES, taps[k * 8 + 6]), re3);
            im3 = odd.fma(FloatVector.broadcast(SPECIES, taps[k * 8 + 7]), im3);
        }
        FloatVector.fromArray(SPECIES, y, yo)
                .add(re0.fma(re0, im0.mul(im0)).sqrt())
                .add(re1.fma(re1, im1.mul(im1)).sqrt())
                .add(re2.fma(re2, im2.mul(im2)).sqrt())
                .add(re3.fma(re3, im3.mul(im3)).sqrt())
                .intoArray(y, yo);
    }
}
