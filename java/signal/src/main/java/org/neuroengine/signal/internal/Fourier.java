package org.neuroengine.signal.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** The discrete Fourier transform of one size. Complex arrays hold real and imaginary parts in turn. Threads may share it. */
public final class Fourier {
    static {
        // JTransforms would start threads of its own, which keep an embedding program from exiting.
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    private final int size;
    private final DoubleFFT_1D fft;

    public Fourier(int size) {
        this.size = size;
        fft = new DoubleFFT_1D(size);
    }

    /** The periodic Hann window. */
    public static double[] hann(int size) {
        return IntStream.range(0, size)
                .mapToDouble(i -> 0.5 - 0.5 * Math.cos(2 * Math.PI * i / size))
                .toArray();
    }

    public int bins() {
        return size / 2 + 1;
    }

    public void forward(double[] complex) {
        fft.complexForward(complex);
    }

    public void inverse(double[] complex) {
        fft.complexInverse(complex, true);
    }

    /** All {@code size} bins of a real frame padded with zeros. */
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
