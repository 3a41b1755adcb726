package org.neuroengine.signal.internal.audio;

import java.util.Arrays;
import org.neuroengine.signal.internal.Fourier;
import org.neuroengine.signal.internal.Signal;

/**
 * Mel-frequency cepstral coefficients as python_speech_features defines them: 20 ms rectangular frames after
 * pre-emphasis, 26 filters, 13 liftered coefficients, and the log energy in place of the first. Unlike there, a frame
 * can start at any time, and the transform grows past 512 points rather than cut a frame short.
 */
public final class Mfcc {
    public static final int COEFFICIENTS = 13;

    private static final double FRAME_SECONDS = 0.02;
    private static final double PRE_EMPHASIS = 0.97;
    private static final int FILTERS = 26;
    private static final int LIFTER = 22;

    private final Signal audio;
    private final int frameLength;
    private final int size;
    private final Fourier fourier;
    private final int[] edges = new int[FILTERS + 2];
    private final double[][] cosines = new double[COEFFICIENTS][FILTERS];

    /** Of one channel. */
    public Mfcc(Signal audio) {
        this.audio = audio;
        frameLength = (int) Math.max(1, Math.round(FRAME_SECONDS * audio.rate()));
        size = Math.max(512, Integer.highestOneBit(2 * frameLength - 1));
        fourier = new Fourier(size);
        double top = Math.log10(1 + audio.rate() / 2 / 700);
        Arrays.setAll(edges, i ->
                (int) ((size + 1) * 700 * (Math.pow(10, top * i / (FILTERS + 1)) - 1) / audio.rate()));
        for (int n = 0; n < COEFFICIENTS; n++) {
            double weight = Math.sqrt(2.0 / FILTERS) * (1 + LIFTER / 2.0 * Math.sin(Math.PI * n / LIFTER));
            for (int filter = 0; filter < FILTERS; filter++) {
                cosines[n][filter] = weight * Math.cos(Math.PI * n * (filter + 0.5) / FILTERS);
            }
        }
    }

    /** The coefficients of the frame that starts at a time. */
    public float[] at(double seconds) {
        long start = Math.round(seconds * audio.rate());
        float[] x = audio.readPadded(start - 1, frameLength + 1);
        double[] frame = new double[frameLength];
        Arrays.setAll(frame, i -> start + i < audio.length() ? x[i + 1] - PRE_EMPHASIS * x[i] : 0);
        double[] power = fourier.power(frame);
        double[] bands = new double[FILTERS];
        Arrays.setAll(bands, filter -> log(triangle(power, edges[filter], edges[filter + 1], edges[filter + 2])));
        float[] coefficients = new float[COEFFICIENTS];
        coefficients[0] = (float) log(Arrays.stream(power).sum());
        for (int n = 1; n < COEFFICIENTS; n++) {
            double sum = 0;
            for (int filter = 0; filter < FILTERS; filter++) {
                sum += cosines[n][filter] * bands[filter];
            }
            coefficients[n] = (float) sum;
        }
        return coefficients;
    }

    private static double triangle(double[] power, int low, int peak, int high) {
        double sum = 0;
        for (int k = low; k < high; k++) {
            sum += power[k] * (k < peak ? (double) (k - low) / (peak - low) : (double) (high - k) / (high - peak));
        }
        return sum;
    }

    private double log(double energy) {
        return Math.log(energy == 0 ? Math.ulp(1.0) : energy / size);
    }
}
