package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Normalising;

/** {@link NormLoops} in the Vector API, with a channel in each lane. */
final class VectorNormLoops extends NormLoops {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    @Override
    void scaleAndShift(float[] z, float scale, float[] gain, float[] shift, int from) {
        int whole = SPECIES.loopBound(z.length);
        for (int c = from; c < whole; c += LANES) {
            FloatVector.fromArray(SPECIES, z, c)
                    .mul(scale)
                    .fma(FloatVector.fromArray(SPECIES, gain, c), FloatVector.fromArray(SPECIES, shift, c))
                    .intoArray(z, c);
        }
        super.scaleAndShift(z, scale, gain, shift, whole);
    }

    @Override
    void elu(float[] z, float[] exponentials, float[] y, int yo, int from) {
        int whole = SPECIES.loopBound(z.length);
        for (int c = from; c < whole; c += LANES) {
            FloatVector v = FloatVector.fromArray(SPECIES, z, c);
            v.blend(FloatVector.fromArray(SPECIES, exponentials, c).sub(1), v.compare(VectorOperators.LE, 0))
                    .intoArray(y, yo + c);
        }
        super.elu(z, exponentials, y, yo, whole);
    }

    @Override
    void eluBackward(float[] y, float[] dy, int at, float[] dz, int from) {
        int whole = SPECIES.loopBound(dz.length);
        for (int c = from; c < whole; c += LANES) {
            FloatVector.fromArray(SPECIES, y, at + c)
                    .min(0)
                    .add(1)
                    .mul(FloatVector.fromArray(SPECIES, dy, at + c))
                    .intoArray(dz, c);
        }
        super.eluBackward(y, dy, at, dz, whole);
    }

    /** The last vector overlaps the one before it, and writes the same values there again. */
    @Override
    void batchNorm(Normalising batch, float[] x, float[] gain, float[] shift, float[] y, int from) {
        if (batch.channels() < LANES) {
            super.batchNorm(batch, x, gain, shift, y, from);
            return;
        }
        for (int c = from; c < batch.channels(); c += LANES) {
            moments(batch, x, Math.min(c, batch.channels() - LANES));
            normalise(batch, x, gain, shift, y, Math.min(c, batch.channels() - LANES));
        }
    }

    private static void moments(Normalising batch, float[] x, int c) {
        int step = batch.channels();
        FloatVector sum = FloatVector.zero(SPECIES);
        for (int row = 0; row < batch.rows(); row++) {
            sum = sum.add(FloatVector.fromArray(SPECIES, x, row * step + c));
        }
        FloatVector mean = sum.div(batch.rows());
        FloatVector squares = FloatVector.zero(SPECIES);
        for (int row = 0; row < batch.rows(); row++) {
            FloatVector centred =
                    FloatVector.fromArray(SPECIES, x, row * step + c).sub(mean);
            squares = centred.fma(centred, squares);
        }
        mean.intoArray(of(batch.mean()), c);
        squares.div(batch.rows()).intoArray(of(batch.variance()), c);
    }

    private static void normalise(Normalising batch, float[] x, float[] gain, float[] shift, float[] y, int c) {
        FloatVector mean = FloatVector.fromArray(SPECIES, of(batch.mean()), c);
        FloatVector deviation = FloatVector.fromArray(SPECIES, of(batch.variance()), c)
                .add(FusedKernels.NORM_EPSILON)
                .sqrt();
        FloatVector scale = FloatVector.fromArray(SPECIES, gain, c).div(deviation);
        FloatVector offset = FloatVector.fromArray(SPECIES, shift, c);
        for (int row = 0; row < batch.rows(); row++) {
            int i = row * batch.channels() + c;
            FloatVector z = FloatVector.fromArray(SPECIES, x, i).sub(mean).fma(scale, offset);
            z.blend(z.mul(batch.slope()), z.compare(VectorOperators.LE, 0)).intoArray(y, i);
        }
    }

    @Override
    void batchNormBackward(
            Normalising batch, float[] x, float[] gain, float[] y, float[] dy, float[] dx, Affine dAffine, int from) {
        if (batch.channels() < LANES) {
            super.batchNormBackward(batch, x, gain, y, dy, dx, dAffine, from);
            return;
        }
        for (int c = from; c < batch.channels(); c += LANES) {
            affineGradients(batch, x, y, dy, dx, dAffine, Math.min(c, batch.channels() - LANES));
            inputGradients(batch, x, gain, dx, dAffine, Math.min(c, batch.channels() - LANES));
        }
    }

    /** Leaves the gradient from before the activation in dx. */
    private static void affineGradients(
            Normalising batch, float[] x, float[] y, float[] dy, float[] dx, Affine dAffine, int c) {
        FloatVector mean = FloatVector.fromArray(SPECIES, of(batch.mean()), c);
        FloatVector dShift = FloatVector.zero(SPECIES);
        FloatVector dGain = dShift;
        for (int row = 0; row < batch.rows(); row++) {
            int i = row * batch.channels() + c;
            FloatVector g = FloatVector.fromArray(SPECIES, dy, i);
            g = g.blend(
                    g.mul(batch.slope()), FloatVector.fromArray(SPECIES, y, i).compare(VectorOperators.LE, 0));
            g.intoArray(dx, i);
            dShift = dShift.add(g);
            dGain = FloatVector.fromArray(SPECIES, x, i).sub(mean).fma(g, dGain);
        }
        FloatVector deviation = FloatVector.fromArray(SPECIES, of(batch.variance()), c)
                .add(FusedKernels.NORM_EPSILON)
                .sqrt();
        dGain.div(deviation).intoArray(of(dAffine.weight()), c);
        dShift.intoArray(of(dAffine.bias()), c);
    }

    private static void inputGradients(Normalising batch, float[] x, float[] gain, float[] dx, Affine dAffine, int c) {
        FloatVector mean = FloatVector.fromArray(SPECIES, of(batch.mean()), c);
        FloatVector deviation = FloatVector.fromArray(SPECIES, of(batch.variance()), c)
                .add(FusedKernels.NORM_EPSILON)
                .sqrt();
        FloatVector scale = FloatVector.fromArray(SPECIES, gain, c).div(deviation);
        FloatVector level =
                FloatVector.fromArray(SPECIES, of(dAffine.bias()), c).div(batch.rows());
        FloatVector tilt = FloatVector.fromArray(SPECIES, of(dAffine.weight()), c)
                .div(deviation)
                .div(batch.rows());
        for (int row = 0; row < batch.rows(); row++) {
            int i = row * batch.channels() + c;
            FloatVector explained =
                    FloatVector.fromArray(SPECIES, x, i).sub(mean).fma(tilt, level);
            FloatVector.fromArray(SPECIES, dx, i).sub(explained).mul(scale).intoArray(dx, i);
        }
    }
}
