package org.neuroengine.signal.internal;

import java.util.stream.Stream;

/** Welch's estimate of each channel's power density, from windows of a second spread over a signal. */
public record Spectrum(double hzPerBin, double[][] power) {
    private static final int WINDOWS = 24;

    /** A peak stands this many times above its neighbours. */
    private static final double PEAK = 4;

    public static Spectrum of(Signal signal) {
        int size = (int) Math.max(2, Math.min(signal.length(), Math.min(1 << 15, Math.round(signal.rate()))));
        int count = (int) Math.max(1, Math.min(WINDOWS, signal.length() / size));
        int width = signal.channels();
        Fourier fourier = new Fourier(size);
        double[] window = Fourier.hann(size);
        double[][] power = new double[width][fourier.bins()];
        for (int i = 0; i < count; i++) {
            float[] x = signal.readMirrored(i * (signal.length() / count), size);
            double[] means = new Moments(width).add(x).means();
            for (int c = 0; c < width; c++) {
                double[] frame = new double[size];
                for (int t = 0; t < size; t++) {
                    frame[t] = Float.isFinite(x[t * width + c]) ? window[t] * (x[t * width + c] - means[c]) : 0;
                }
                double[] one = fourier.power(frame);
                for (int k = 0; k < one.length; k++) {
                    power[c][k] += 2 * one[k] / (0.375 * size * signal.rate() * count);
                }
            }
        }
        return new Spectrum(signal.rate() / size, power);
    }

    /** 50 or 60 if most channels have that peak more than the other; else 0. */
    public double mainsHz() {
        double fifty = peak(50);
        double sixty = peak(60);
        return Math.max(fifty, sixty) < PEAK ? 0 : fifty > sixty ? 50 : 60;
    }

    private double peak(double hz) {
        int bin = (int) Math.round(hz / hzPerBin);
        if (hzPerBin > 2 || bin + 4 >= power[0].length) {
            return 0;
        }
        double[] ratios = Stream.of(power)
                .mapToDouble(p -> 4 * p[bin] / (p[bin - 4] + p[bin - 3] + p[bin + 3] + p[bin + 4]))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return ratios.length == 0 ? 0 : ratios[ratios.length / 2];
    }
}
