package org.neuroengine.engine.internal.cpu;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The functions built on the exponential, over whole vectors. All are (p · t + q) / (r · t + s) with t = exp(gain · x) -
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

    void apply(float[] x, int xo, float[] y, int yo, int count) {
        for (int i = 0; i < count; i += SPECIES.length()) {
            FloatVector v = FloatVector.fromArray(SPECIES, x, xo + i).mul(gain);
            v = v.blend(limit, v.compare(VectorOperators.GT, limit)).blend(-limit, v.lt(-limit)); // keeps NaN
            FloatVector rounded = v.fma(LOG2_E, ROUNDER);
            FloatVector power = rounded.reinterpretAsInts()
                    .lanewise(VectorOperators.LSHL, 23)
                    .reinterpretAsFloats();
            FloatVector n = rounded.sub(ROUNDER);
            FloatVector f = v.sub(n.mul(LN2_HIGH)).sub(n.mul(LN2_LOW)); // |f| ≤ ln 2 / 2
            FloatVector series = f.fma(1f / 720, 1f / 120)
                    .fma(f, FloatVector.broadcast(SPECIES, 1f / 24))
                    .fma(f, FloatVector.broadcast(SPECIES, 1f / 6))
                    .fma(f, FloatVector.broadcast(SPECIES, 1f / 2))
                    .fma(f.mul(f), f); // exp(f) - 1
            FloatVector t = power.fma(series, power.sub(minus));
            t.fma(p, q).div(t.fma(r, s)).intoArray(y, yo + i);
        }
    }
}
