package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Normalising;
import org.neuroengine.engine.internal.backend.Unary;

/** The loops of the normalisations, in plain Java. Those over channels cover them from {@code from} on. */
class NormLoops {
    /** x and y are [rows, channels], and {@code moments} is [rows, the mean and 1 / the deviation]. */
    record Frames(int channels, boolean elu, float[] x, float[] gain, float[] moments, float[] y) {}

    record FrameGradients(float[] dy, float[] dx, float[] dGains, float[] dShifts) {}

    /** Normalises, scales and shifts rows [from, to), and applies ELU if asked. All passes but two are in the first-level cache. */
    void layerNorm(Loops loops, Frames frames, int from, int to, float[] shift) {
        int channels = frames.channels();
        float[] moments = frames.moments();
        float[] ones = Loops.ones(channels);
        float[] lanes = new float[loops.lanes()];
        float[] z = new float[channels];
        float[] exponentials = new float[channels];
        for (int row = from; row < to; row++) {
            int at = row * channels;
            moments[2 * row] = loops.dot(frames.x(), at, ones, 0, channels, lanes) / channels;
            loops.affine(frames.x(), at, 1, -moments[2 * row], z, 0, channels);
            float variance = loops.dot(z, 0, z, 0, channels, lanes) / channels;
            moments[2 * row + 1] = (float) (1 / Math.sqrt(variance + FusedKernels.NORM_EPSILON));
            scaleAndShift(z, moments[2 * row + 1], frames.gain(), shift, 0);
            if (frames.elu()) {
                loops.map(Unary.EXP, z, 0, exponentials, 0, channels);
                elu(z, exponentials, frames.y(), at, 0);
            } else {
                System.arraycopy(z, 0, frames.y(), at, channels);
            }
        }
    }

    /** Adds these rows' shares of the gain's and the shift's gradients to the sums from {@code sumsAt} on. */
    void layerNormBackward(Loops loops, Frames frames, int from, int to, FrameGradients gradients, int sumsAt) {
        int channels = frames.channels();
        float[] ones = Loops.ones(channels);
        float[] lanes = new float[loops.lanes()];
        float[] unit = new float[channels];
        float[] g = new float[channels];
        for (int row = from; row < to; row++) {
            int at = row * channels;
            float scale = frames.moments()[2 * row + 1];
            loops.affine(frames.x(), at, scale, -frames.moments()[2 * row] * scale, unit, 0, channels);
            if (frames.elu()) {
                eluBackward(frames.y(), gradients.dy(), at, g, 0);
            } else {
                System.arraycopy(gradients.dy(), at, g, 0, channels);
            }
            loops.add(g, 0, gradients.dShifts(), sumsAt, channels);
            loops.addProduct(g, 0, unit, 0, gradients.dGains(), sumsAt, channels);
            loops.zip(Binary.MULTIPLY, g, 0, frames.gain(), 0, g, 0, channels);
            float mean = loops.dot(g, 0, ones, 0, channels, lanes) / channels;
            loops.addScaled(-loops.dot(g, 0, unit, 0, channels, lanes) / channels, unit, 0, g, 0, channels);
            loops.affine(g, 0, scale, -mean * scale, gradients.dx(), at, channels);
        }
    }

    /** z = z · scale · gain + shift. */
    void scaleAndShift(float[] z, float scale, float[] gain, float[] shift, int from) {
        for (int c = from; c < z.length; c++) {
            z[c] = z[c] * scale * gain[c] + shift[c];
        }
    }

    void elu(float[] z, float[] exponentials, float[] y, int yo, int from) {
        for (int c = from; c < z.length; c++) {
            y[yo + c] = z[c] > 0 ? z[c] : exponentials[c] - 1;
        }
    }

    void eluBackward(float[] y, float[] dy, int at, float[] dz, int from) {
        for (int c = from; c < dz.length; c++) {
            dz[c] = dy[at + c] * (Math.min(y[at + c], 0) + 1);
        }
    }

    void batchNorm(Normalising batch, float[] x, float[] gain, float[] shift, float[] y, int from) {
        int step = batch.channels();
        int end = batch.rows() * step;
        for (int c = from; c < step; c++) {
            float sum = 0;
            for (int i = c; i < end; i += step) {
                sum += x[i];
            }
            float mean = sum / batch.rows();
            float squares = 0;
            for (int i = c; i < end; i += step) {
                squares += (x[i] - mean) * (x[i] - mean);
            }
            of(batch.mean())[c] = mean;
            of(batch.variance())[c] = squares / batch.rows();
            float scale = gain[c] / (float) Math.sqrt(squares / batch.rows() + FusedKernels.NORM_EPSILON);
            for (int i = c; i < end; i += step) {
                float z = (x[i] - mean) * scale + shift[c];
                y[i] = z > 0 ? z : z * batch.slope();
            }
        }
    }

    void batchNormBackward(
            Normalising batch, float[] x, float[] gain, float[] y, float[] dy, float[] dx, Affine dAffine, int from) {
        int step = batch.channels();
        int end = batch.rows() * step;
        for (int c = from; c < step; c++) {
            float mean = of(batch.mean())[c];
            float inverse = 1 / (float) Math.sqrt(of(batch.variance())[c] + FusedKernels.NORM_EPSILON);
            float dShift = 0;
            float dGain = 0;
            for (int i = c; i < end; i += step) {
                dx[i] = y[i] > 0 ? dy[i] : dy[i] * batch.slope();
                dShift += dx[i];
                dGain += dx[i] * (x[i] - mean) * inverse;
            }
            of(dAffine.weight())[c] = dGain;
            of(dAffine.bias())[c] = dShift;
            for (int i = c; i < end; i += step) {
                dx[i] = (dx[i] - (dShift + (x[i] - mean) * inverse * dGain) / batch.rows()) * inverse * gain[c];
            }
        }
    }
}
