package org.neuroengine.engine.internal.cpu;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link Loops#addAmplitudes} in registers: two outputs of four bands, which share each tap's load. Each sum is a
 * variable of its own, as in {@link VectorTile}. The taps are taken last to first, which is faster with AVX2.
 */
final class VectorAmplitudes {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private VectorAmplitudes() {}

    static void add(float[] taps, float[] x, int xo, int step, float[] y, int yo) {
        FloatVector re00 = FloatVector.zero(SPECIES);
        FloatVector im00 = re00, re01 = re00, im01 = re00, re02 = re00, im02 = re00, re03 = re00, im03 = re00;
        FloatVector re10 = re00, im10 = re00, re11 = re00, im11 = re00;
        FloatVector re12 = re00, im12 = re00, re13 = re00, im13 = re00;

        for (int k = taps.length / 8 - 1; k >= 0; k--) {
            FloatVector after0 = FloatVector.fromArray(SPECIES, x, xo + k * LANES);
            FloatVector before0 = FloatVector.fromArray(SPECIES, x, xo - k * LANES);
            FloatVector even0 = after0.add(before0);
            FloatVector odd0 = after0.sub(before0);
            FloatVector after1 = FloatVector.fromArray(SPECIES, x, xo + step + k * LANES);
            FloatVector before1 = FloatVector.fromArray(SPECIES, x, xo + step - k * LANES);
            FloatVector even1 = after1.add(before1);
            FloatVector odd1 = after1.sub(before1);
            FloatVector cos0 = FloatVector.broadcast(SPECIES, taps[k * 8]);
            re00 = cos0.fma(even0, re00);
            re10 = cos0.fma(even1, re10);
            FloatVector sin0 = FloatVector.broadcast(SPECIES, taps[k * 8 + 1]);
            im00 = sin0.fma(odd0, im00);
            im10 = sin0.fma(odd1, im10);
            FloatVector cos1 = FloatVector.broadcast(SPECIES, taps[k * 8 + 2]);
            re01 = cos1.fma(even0, re01);
            re11 = cos1.fma(even1, re11);
            FloatVector sin1 = FloatVector.broadcast(SPECIES, taps[k * 8 + 3]);
            im01 = sin1.fma(odd0, im01);
            im11 = sin1.fma(odd1, im11);
            FloatVector cos2 = FloatVector.broadcast(SPECIES, taps[k * 8 + 4]);
            re02 = cos2.fma(even0, re02);
            re12 = cos2.fma(even1, re12);
            FloatVector sin2 = FloatVector.broadcast(SPECIES, taps[k * 8 + 5]);
            im02 = sin2.fma(odd0, im02);
            im12 = sin2.fma(odd1, im12);
            FloatVector cos3 = FloatVector.broadcast(SPECIES, taps[k * 8 + 6]);
            re03 = cos3.fma(even0, re03);
            re13 = cos3.fma(even1, re13);
            FloatVector sin3 = FloatVector.broadcast(SPECIES, taps[k * 8 + 7]);
            im03 = sin3.fma(odd0, im03);
            im13 = sin3.fma(odd1, im13);
        }
        FloatVector.fromArray(SPECIES, y, yo)
                .add(re00.fma(re00, im00.mul(im00)).sqrt())
                .add(re01.fma(re01, im01.mul(im01)).sqrt())
                .add(re02.fma(re02, im02.mul(im02)).sqrt())
                .add(re03.fma(re03, im03.mul(im03)).sqrt())
                .intoArray(y, yo);
        FloatVector.fromArray(SPECIES, y, yo + LANES)
                .add(re10.fma(re10, im10.mul(im10)).sqrt())
                .add(re11.fma(re11, im11.mul(im11)).sqrt())
                .add(re12.fma(re12, im12.mul(im12)).sqrt())
                .add(re13.fma(re13, im13.mul(im13)).sqrt())
                .intoArray(y, yo + LANES);
    }
}
