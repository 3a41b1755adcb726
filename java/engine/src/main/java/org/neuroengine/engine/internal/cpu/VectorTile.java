package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Loops.PACKED_STRIDE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link Loops#tile} in registers. Each sum is a variable of its own, since C2 keeps no array in registers. */
final class VectorTile {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** With AVX2's 16 registers, C2 spills the sums of more than four rows. */
    static final int ROWS = LANES == 16 ? 8 : 4;

    private VectorTile() {}

    static void multiply(
            int depth,
            float[] a,
            int ao,
            float[] b,
            int bo,
            float[] base,
            int[] from,
            float[] c,
            int[] to,
            int row,
            int left) {
        FloatVector c00 = FloatVector.zero(SPECIES);
        FloatVector c01 = c00, c10 = c00, c11 = c00, c20 = c00, c21 = c00, c30 = c00, c31 = c00;
        FloatVector c40 = c00, c41 = c00, c50 = c00, c51 = c00, c60 = c00, c61 = c00, c70 = c00, c71 = c00;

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
            if (ROWS == 8) {
                FloatVector a4 = FloatVector.broadcast(SPECIES, a[ao + k + 4 * PACKED_STRIDE]);
                c40 = a4.fma(b0, c40);
                c41 = a4.fma(b1, c41);
                FloatVector a5 = FloatVector.broadcast(SPECIES, a[ao + k + 5 * PACKED_STRIDE]);
                c50 = a5.fma(b0, c50);
                c51 = a5.fma(b1, c51);
                FloatVector a6 = FloatVector.broadcast(SPECIES, a[ao + k + 6 * PACKED_STRIDE]);
                c60 = a6.fma(b0, c60);
                c61 = a6.fma(b1, c61);
                FloatVector a7 = FloatVector.broadcast(SPECIES, a[ao + k + 7 * PACKED_STRIDE]);
                c70 = a7.fma(b0, c70);
                c71 = a7.fma(b1, c71);
            }
        }
        int right = left + LANES;
        c00.add(FloatVector.fromArray(SPECIES, base, from[row] + left)).intoArray(c, to[row] + left);
        c01.add(FloatVector.fromArray(SPECIES, base, from[row] + right)).intoArray(c, to[row] + right);
        c10.add(FloatVector.fromArray(SPECIES, base, from[row + 1] + left)).intoArray(c, to[row + 1] + left);
        c11.add(FloatVector.fromArray(SPECIES, base, from[row + 1] + right)).intoArray(c, to[row + 1] + right);
        c20.add(FloatVector.fromArray(SPECIES, base, from[row + 2] + left)).intoArray(c, to[row + 2] + left);
        c21.add(FloatVector.fromArray(SPECIES, base, from[row + 2] + right)).intoArray(c, to[row + 2] + right);
        c30.add(FloatVector.fromArray(SPECIES, base, from[row + 3] + left)).intoArray(c, to[row + 3] + left);
        c31.add(FloatVector.fromArray(SPECIES, base, from[row + 3] + right)).intoArray(c, to[row + 3] + right);
        if (ROWS == 8) {
            c40.add(FloatVector.fromArray(SPECIES, base, from[row + 4] + left)).intoArray(c, to[row + 4] + left);
            c41.add(FloatVector.fromArray(SPECIES, base, from[row + 4] + right)).intoArray(c, to[row + 4] + right);
            c50.add(FloatVector.fromArray(SPECIES, base, from[row + 5] + left)).intoArray(c, to[row + 5] + left);
            c51.add(FloatVector.fromArray(SPECIES, base, from[row + 5] + right)).intoArray(c, to[row + 5] + right);
            c60.add(FloatVector.fromArray(SPECIES, base, from[row + 6] + left)).intoArray(c, to[row + 6] + left);
            c61.add(FloatVector.fromArray(SPECIES, base, from[row + 6] + right)).intoArray(c, to[row + 6] + right);
            c70.add(FloatVector.fromArray(SPECIES, base, from[row + 7] + left)).intoArray(c, to[row + 7] + left);
            c71.add(FloatVector.fromArray(SPECIES, base, from[row + 7] + right)).intoArray(c, to[row + 7] + right);
        }
    }
}
