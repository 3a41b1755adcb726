package org.neuroengine.signal.internal.audio;

import java.util.Arrays;
import org.neuroengine.signal.internal.Fourier;
import org.neuroengine.signal.internal.Signal;

/** The short-time Fourier transform with Hann windows centred on multiples of a hop, and its inverse. */
final class Stft {
    private final int size;
    private final int hop;
    private final Fourier fourier;
    private final double[] window;

    Stft(int size, int hop) {
        this.size = size;
        this.hop = hop;
        fourier = new Fourier(size);
        window = Fourier.hann(size);
    }

    /** The complex spectrum around a sample of one channel. */
    double[] at(Signal audio, long centre) {
        float[] x = audio.readMirrored(centre - size / 2, size);
        double[] frame = new double[size];
        Arrays.setAll(frame, i -> x[i] * window[i]);
        return fourier.transform(frame);
    }

    /** The samples whose frames come nearest to these spectra, which it overwrites. The first is centred on sample 0. */
    float[] inverse(double[][] spectra, int length) {
        double[] sums = new double[length];
        double[] weights = new double[length];
        for (int frame = 0; frame < spectra.length; frame++) {
            fourier.inverse(spectra[frame]);
            for (int i = 0, at = frame * hop - size / 2; i < size && at < length; i++, at++) {
                if (at >= 0) {
                    sums[at] += window[i] * spectra[frame][2 * i];
                    weights[at] += window[i] * window[i];
                }
            }
        }
        float[] samples = new float[length];
        for (int i = 0; i < length; i++) {
            samples[i] = (float) (sums[i] / Math.max(weights[i], 1e-3));
        }
        return samples;
    }

    static double magnitude(double[] spectrum, int bin) {
        return Math.sqrt(spectrum[2 * bin] * spectrum[2 * bin] + spectrum[2 * bin + 1] * spectrum[2 * bin + 1]);
    }
}
