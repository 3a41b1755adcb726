package org.neuroengine.engine.internal.cpu;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** One operation over whole vectors. Each has its own method because C2 needs the operator to be a constant. */
final class VectorArithmetic {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private VectorArithmetic() {}

    static void add(float[] a, int ao, float[] b, int bo, float[] y, int yo, int n) {
        for (int i = 0; i < n; i += LANES) {
            FloatVector second = FloatVector.fromArray(SPECIES, b, bo + i);
            FloatVector.fromArray(SPECIES, a, ao + i).add(second).intoArray(y, yo + i);
        }
    }

    static void subtract(float[] a, int ao, float[] b, int bo, float[] y, int yo, int n) {
        for (int i = 0; i < n; i += LANES) {
            FloatVector second = FloatVector.fromArray(SPECIES, b, bo + i);
            FloatVector.fromArray(SPECIES, a, ao + i).sub(second).intoArray(y, yo + i);
        }
    }

    static void multiply(float[] a, int ao, float[] b, int bo, float[] y, int yo, int n) {
        for (int i = 0; i < n; i += LANES) {
            FloatVector second = FloatVector.fromArray(SPECIES, b, bo + i);
            FloatVector.fromArray(SPECIES, a, ao + i).mul(second).intoArray(y, yo + i);
        }
    }

    static void divide(float[] a, int ao, float[] b, int bo, float[] y, int yo, int n) {
        for (int i = 0; i < n; i += LANES) {
            FloatVector second = FloatVector.fromArray(SPECIES, b, bo + i);
            FloatVector.fromArray(SPECIES, a, ao + i).div(second).intoArray(y, yo + i);
        }
    }

    static void gate(float[] a, int ao, float[] b, int bo, float[] y, int yo, int n) {
        for (int i = 0; i < n; i += LANES) {
            VectorMask<Float> open = FloatVector.fromArray(SPECIES, b, bo + i).compare(VectorOperators.GT, 0);
            FloatVector.zero(SPECIES)
                    .blend(FloatVector.fromArray(SPECIES, a, ao + i), open)
                    .intoArray(y, yo + i);
        }
    }

    static void sqrt(float[] x, int xo, float[] y, int yo, int n) {
        for (int i = 0; i < n; i += LANES) {
            FloatVector.fromArray(SPECIES, x, xo + i).sqrt().intoArray(y, yo + i);
        }
    }

    static void relu(float[] x, int xo, float[] y, int yo, int n) {
        for (int i = 0; i < n; i += LANES) {
            FloatVector v = FloatVector.fromArray(SPECIES, x, xo + i);
            v.blend(0, v.compare(VectorOperators.LE, 0)).intoArray(y, yo + i);
        }
    }

    static void abs(float[] x, int xo, float[] y, int yo, int n) {
        for (int i = 0; i < n; i += LANES) {
            FloatVector.fromArray(SPECIES, x, xo + i).abs().intoArray(y, yo + i);
        }
    }
}
