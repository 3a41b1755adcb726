package org.neuroengine.signal.internal.online;

import java.util.List;
import java.util.stream.DoubleStream;

/** A second-order recursive filter on each of several channels. Frequencies are in cycles a sample. */
final class Biquad {
    /** The two sections of a Butterworth filter of order 4. */
    private static final double[] BUTTERWORTH = {0.5411961001461970, 1.3065629648763764};

    private final double b0;
    private final double b1;
    private final double a1;
    private final double a2;
    private final double[] first;
    private final double[] second;

    /** The bilinear transform of a section whose numerator is b0, b1, b0. */
    private Biquad(double frequency, double quality, double b0, double b1, int channels) {
        double alpha = Math.sin(2 * Math.PI * frequency) / (2 * quality);
        this.b0 = b0 / (1 + alpha);
        this.b1 = b1 / (1 + alpha);
        a1 = -2 * Math.cos(2 * Math.PI * frequency) / (1 + alpha);
        a2 = (1 - alpha) / (1 + alpha);
        first = new double[channels];
        second = new double[channels];
    }

    static List<Biquad> highPass(double frequency, int channels) {
        double sum = 1 + Math.cos(2 * Math.PI * frequency);
        return DoubleStream.of(BUTTERWORTH)
                .mapToObj(quality -> new Biquad(frequency, quality, sum / 2, -sum, channels))
                .toList();
    }

    static List<Biquad> lowPass(double frequency, int channels) {
        double gap = 1 - Math.cos(2 * Math.PI * frequency);
        return DoubleStream.of(BUTTERWORTH)
                .mapToObj(quality -> new Biquad(frequency, quality, gap / 2, gap, channels))
                .toList();
    }

    static Biquad notch(double frequency, double width, int channels) {
        return new Biquad(frequency, frequency / width, 1, -2 * Math.cos(2 * Math.PI * frequency), channels);
    }

    /** Filters one frame in place. */
    void apply(double[] frame) {
        for (int c = 0; c < frame.length; c++) {
            double x = frame[c] + 1e-100; // keeps a silent channel out of the denormals
            double y = b0 * x + first[c];
            first[c] = b1 * x - a1 * y + second[c];
            second[c] = b0 * x - a2 * y;
            frame[c] = y;
        }
    }
}
