package org.neuroengine.signal.internal.audio;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/** The discrete Fourier transform of real frames of one size. */
public final class Fourier {
    private final int size;
    private final DoubleFFT_1D fft;

    public Fourier(int size) {
        this.size = size;
        fft = new DoubleFFT_1D(size);
    }

    public int bins() {
        return size / 2 + 1;
    }

    /** Of a frame padded with zeros: real and imaginary parts in turn, of all {@code size} bins. */
    public double[] transform(double[] frame) {
        double[] spectrum = Arrays.copyOf(frame, 2 * size);
        fft.realForwardFull(spectrum);
        return spectrum;
    }

    /** The squared magnitudes of the bins from 0 to the Nyquist frequency. */
    public double[] power(double[] frame) {
        double[] spectrum = transform(frame);
        double[] power = new double[bins()];
        Arrays.setAll(power, k -> spectrum[2 * k] * spectrum[2 * k] + spectrum[2 * k + 1] * spectrum[2 * k + 1]);
        return power;
    }
}
