package org.neuroengine.signal.internal.audio;

import java.util.Arrays;

/** Slaney's mel bands from 80 Hz to {@code topHz}, each a triangle of unit area. */
public record MelScale(int bands, double topHz) {
    /** The rate of the audio that spectrograms are made from and turned back into. */
    public static final int RATE = 22_050;

    private static final double BOTTOM_HZ = 80;
    private static final double LOG_STEP = Math.log(6.4) / 27;

    /** Up to 7600 Hz, or as far as audio at this rate goes. */
    public static MelScale of(int bands, double audioRate) {
        return new MelScale(bands, Math.min(7600, audioRate / 2));
    }

    private static double mel(double hz) {
        return hz < 1000 ? 3 * hz / 200 : 15 + Math.log(hz / 1000) / LOG_STEP;
    }

    /** The peak of a band. Those of -1 and {@code bands} are the scale's ends. */
    double centre(int band) {
        double mel = mel(BOTTOM_HZ) + (mel(topHz) - mel(BOTTOM_HZ)) * (band + 1) / (bands + 1);
        return mel < 15 ? 200 * mel / 3 : 1000 * Math.exp((mel - 15) * LOG_STEP);
    }

    /** The band, with a fraction, whose peak would lie at a frequency. */
    double position(double hz) {
        return (mel(hz) - mel(BOTTOM_HZ)) / (mel(topHz) - mel(BOTTOM_HZ)) * (bands + 1) - 1;
    }

    /** [bands][bins]. */
    double[][] filters(double rate, int size) {
        double[][] filters = new double[bands][size / 2 + 1];
        for (int band = 0; band < bands; band++) {
            double low = centre(band - 1);
            double peak = centre(band);
            double high = centre(band + 1);
            Arrays.setAll(
                    filters[band],
                    k -> 2
                            / (high - low)
                            * Math.max(
                                    0,
                                    Math.min(
                                            (k * rate / size - low) / (peak - low),
                                            (high - k * rate / size) / (high - peak))));
        }
        return filters;
    }
}
