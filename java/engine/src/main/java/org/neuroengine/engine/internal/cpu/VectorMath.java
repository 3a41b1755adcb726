package org.neuroengine.engine.internal.cpu;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.neuroengine.engine.internal.backend.Unary;

/**
 * The logarithm, and the functions built on the exponential, over whole vectors. Those are all (p · t + q) / (r · t + s) with t = exp(gain · x) -
 * minus, so one loop serves them. Taking 1 off before rounding keeps tanh accurate near zero.
 *
 * @param limit gain · x is clamped to ±limit, beyond which the function is flat in float32
 */
record VectorMath(float gain, float limit, float minus, float p, float q, float r, float s) {
    /** Results below 1e-38 become 0, and those above 2.2e38 stay there. */
    static final VectorMath EXP = new VectorMath(1, 88.3f, 0, 1, 0, 0, 1);

    static final VectorMath SIGMOID = new VectorMath(-1, 40, 0, 0, 1, 1, 1);
    static final VectorMath TANH = new VectorMath(2, 40, 1, 1, 0, 1, 2);

    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final float LOG2_E = (float) (1 / Math.log(2));
    /** ln 2 in two parts, the first short enough for its multiples to be exact. */
    private static final float LN2_HIGH = 355f / 512;

    private static final float LN2_LOW = (float) (Math.log(2) - LN2_HIGH);
    /** Adding this rounds to an integer n and leaves n + 127, the exponent field of 2^n, in the low bits. */
    private static final float ROUNDER = 0x1.8p23f + 127;

    private static final int ROOT_HALF_BITS = Float.floatToRawIntBits((float) Math.sqrt(0.5));

    /** This must stay over 325 bytes of bytecode. C2 inlines anything shorter, and boxes vectors where it has done so thrice. */
    void apply(float[] x, int xo, float[] y, int yo, int count) {
        FloatVector high = FloatVector.broadcast(SPECIES, limit);
        FloatVector low = FloatVector.broadcast(SPECIES, -limit);
        FloatVector toBaseTwo = FloatVector.broadcast(SPECIES, LOG2_E);
        FloatVector rounder = FloatVector.broadcast(SPECIES, ROUNDER);
        FloatVector topSlope = FloatVector.broadcast(SPECIES, p);
        FloatVector topShift = FloatVector.broadcast(SPECIES, q);
        FloatVector bottomSlope = FloatVector.broadcast(SPECIES, r);
        FloatVector bottomShift = FloatVector.broadcast(SPECIES, s);
        for (int i = 0; i < count; i += SPECIES.length()) {
            FloatVector v = FloatVector.fromArray(SPECIES, x, xo + i).mul(gain);
            v = v.blend(high, v.compare(VectorOperators.GT, high)).blend(low, v.lt(low)); // keeps NaN
            FloatVector rounded = v.fma(toBaseTwo, rounder);
            FloatVector power = rounded.reinterpretAsInts()
                    .lanewise(VectorOperators.LSHL, 23)
                    .reinterpretAsFloats();
            FloatVector n = rounded.sub(rounder);
            FloatVector f = v.sub(n.mul(LN2_HIGH)).sub(n.mul(LN2_LOW)); // |f| ≤ ln 2 / 2
            FloatVector series = f.fma(1f / 720, 1f / 120)
                    .fma(f, FloatVector.broadcast(SPECIES, 1f / 24))
                    .fma(f, FloatVector.broadcast(SPECIES, 1f / 6))
                    .fma(f, FloatVector.broadcast(SPECIES, 1f / 2))
                    .fma(f.mul(f), f); // exp(f) - 1
            FloatVector t = power.fma(series, power.sub(minus));
            t.fma(topSlope, topShift).div(t.fma(bottomSlope, bottomShift)).intoArray(y, yo + i);
        }
    }

    /** With x = m · 2^n and m within √2 of 1, log x = n ln 2 + 2 atanh((m - 1) / (m + 1)). */
    static void log(float[] x, int xo, float[] y, int yo, int count) {
        for (int i = 0; i < count; i += SPECIES.length()) {
            FloatVector v = FloatVector.fromArray(SPECIES, x, xo + i);
            if (!v.compare(VectorOperators.GE, Float.MIN_NORMAL).allTrue()
                    || !v.lt(Float.MAX_VALUE).allTrue()) {
                for (int j = i; j < i + SPECIES.length(); j++) {
                    y[yo + j] = (float) Unary.LOG.apply(x[xo + j]);
                }
                continue;
            }
            IntVector exponent = v.reinterpretAsInts().sub(ROOT_HALF_BITS).lanewise(VectorOperators.ASHR, 23);
            FloatVector m = v.reinterpretAsInts()
                    .sub(exponent.lanewise(VectorOperators.LSHL, 23))
                    .reinterpretAsFloats();
            FloatVector n = exponent.add(Float.floatToRawIntBits(ROUNDER))
                    .reinterpretAsFloats()
                    .sub(ROUNDER);
            FloatVector z = m.sub(1).div(m.add(1));
            FloatVector square = z.mul(z);
            square.fma(2f / 9, 2f / 7)
                    .fma(square, FloatVector.broadcast(SPECIES, 2f / 5))
                    .fma(square, FloatVector.broadcast(SPECIES, 2f / 3))
                    .fma(square, FloatVector.broadcast(SPECIES, 2f))
                    .fma(z, n.mul(LN2_LOW))
                    .add(n.mul(LN2_HIGH))
                    .intoArray(y, yo + i);
        }
    }
}
