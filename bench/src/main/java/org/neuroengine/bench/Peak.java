package org.neuroengine.bench;

import java.util.Locale;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Prints this machine's float32 peak in GFLOP/s: fused multiply-adds on registers alone, on every core at once. */
public final class Peak {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int CHAINS = 12;
    private static final int STEPS = 10_000;

    private Peak() {}

    public static void main(String[] args) {
        int threads = args.length > 0
                ? Integer.parseInt(args[0])
                : Runtime.getRuntime().availableProcessors();
        double best = 0;
        for (int round = 0; round < 12; round++) {
            best = Math.max(
                    best,
                    IntStream.range(0, threads)
                            .parallel()
                            .mapToDouble(thread -> measure())
                            .sum());
        }
        System.out.printf(Locale.ROOT, "%.1f%n", best);
    }

    private static double measure() {
        float[] values = new float[CHAINS * SPECIES.length()];
        long start = System.nanoTime();
        long calls = 0;
        for (; System.nanoTime() - start < 250_000_000L; calls++) {
            spin(values);
        }
        return 2.0 * values.length * STEPS * calls / (System.nanoTime() - start);
    }

    private static void spin(float[] values) {
        int lanes = SPECIES.length();
        FloatVector a = FloatVector.broadcast(SPECIES, 0.37f);
        FloatVector b = FloatVector.broadcast(SPECIES, 1.19f);
        FloatVector c0 = FloatVector.fromArray(SPECIES, values, 0);
        FloatVector c1 = FloatVector.fromArray(SPECIES, values, lanes);
        FloatVector c2 = FloatVector.fromArray(SPECIES, values, 2 * lanes);
        FloatVector c3 = FloatVector.fromArray(SPECIES, values, 3 * lanes);
        FloatVector c4 = FloatVector.fromArray(SPECIES, values, 4 * lanes);
        FloatVector c5 = FloatVector.fromArray(SPECIES, values, 5 * lanes);
        FloatVector c6 = FloatVector.fromArray(SPECIES, values, 6 * lanes);
        FloatVector c7 = FloatVector.fromArray(SPECIES, values, 7 * lanes);
        FloatVector c8 = FloatVector.fromArray(SPECIES, values, 8 * lanes);
        FloatVector c9 = FloatVector.fromArray(SPECIES, values, 9 * lanes);
        FloatVector c10 = FloatVector.fromArray(SPECIES, values, 10 * lanes);
        FloatVector c11 = FloatVector.fromArray(SPECIES, values, 11 * lanes);
        for (int step = 0; step < STEPS; step++) {
            c0 = a.fma(b, c0);
            c1 = a.fma(b, c1);
            c2 = a.fma(b, c2);
            c3 = a.fma(b, c3);
            c4 = a.fma(b, c4);
            c5 = a.fma(b, c5);
            c6 = a.fma(b, c6);
            c7 = a.fma(b, c7);
            c8 = a.fma(b, c8);
            c9 = a.fma(b, c9);
            c10 = a.fma(b, c10);
            c11 = a.fma(b, c11);
        }
        c0.intoArray(values, 0);
        c1.intoArray(values, lanes);
        c2.intoArray(values, 2 * lanes);
        c3.intoArray(values, 3 * lanes);
        c4.intoArray(values, 4 * lanes);
        c5.intoArray(values, 5 * lanes);
        c6.intoArray(values, 6 * lanes);
        c7.intoArray(values, 7 * lanes);
        c8.intoArray(values, 8 * lanes);
        c9.intoArray(values, 9 * lanes);
        c10.intoArray(values, 10 * lanes);
        c11.intoArray(values, 11 * lanes);
    }
}
