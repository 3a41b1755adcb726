package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Normalising;

/** The loops of the normalisations, in plain Java. Each covers the channels from {@code from} on. */
class NormLoops {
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
