package org.neuroengine.signal.internal.audio;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.neuroengine.signal.internal.Correlation;
import org.neuroengine.signal.internal.Fourier;
import org.neuroengine.signal.internal.Kaiser;

/** The short-time objective intelligibility of Taal et al., as pystoi computes it, against one clean recording. */
public final class Stoi {
    private static final int RATE = 10_000;
    private static final int FRAME = 256;
    private static final int HOP = FRAME / 2;
    private static final int BANDS = 15;
    private static final int SEGMENT = 30;
    private static final double EPSILON = Math.ulp(1.0);
    private static final double CAP = 1 + Math.pow(10, 0.75);
    private static final double[] WINDOW = Arrays.copyOfRange(Fourier.hann(FRAME + 1), 1, FRAME + 1);
    private static final Fourier FOURIER = new Fourier(2 * FRAME);
    private static final double ZERO_CROSSINGS = 52 / 1.4357;
    private static final double TABLE_STEPS = 512;
    private static final double[] KERNEL = IntStream.rangeClosed(0, (int) (ZERO_CROSSINGS * TABLE_STEPS) + 2)
            .mapToDouble(
                    i -> Kaiser.sinc(i / TABLE_STEPS) * Kaiser.window(i / TABLE_STEPS / ZERO_CROSSINGS, 0.1102 * 51.3))
            .toArray();
    private final int[] loud; // the starts of the frames within 40 dB of the loudest
    private final double[][] clean;

    /** Takes what {@link #prepare} gives. */
    public Stoi(double[] reference) {
        int[] starts = IntStream.iterate(0, start -> start < reference.length - FRAME, start -> start + HOP)
                .toArray();
        double[] levels = IntStream.of(starts)
                .mapToDouble(start -> norm(frame(reference, start)) + EPSILON)
                .toArray();
        double least = DoubleStream.of(levels).max().orElse(0) / 100;
        loud = IntStream.range(0, starts.length)
                .filter(i -> levels[i] > least)
                .map(i -> starts[i])
                .toArray();
        clean = bands(reference);
    }

    /** Resamples to 10 kHz with pystoi's own filter, whose edge shows in the top band. */
    public static double[] prepare(float[] samples, double rate) {
        double ratio = rate / RATE;
        double stretch = Math.max(1, ratio);
        double reach = ZERO_CROSSINGS * stretch;
        return IntStream.range(0, (int) Math.ceil(samples.length / ratio - 1e-9))
                .mapToDouble(i -> {
                    double sum = 0;
                    for (int j = (int) Math.max(0, Math.ceil(i * ratio - reach));
                            j < samples.length && j <= i * ratio + reach;
                            j++) {
                        double position = Math.abs(j - i * ratio) / stretch * TABLE_STEPS;
                        int below = (int) position;
                        sum += samples[j] * (KERNEL[below] + (position - below) * (KERNEL[below + 1] - KERNEL[below]));
                    }
                    return sum / stretch;
                })
                .toArray();
    }

    /** The measure needs 30 frames, or 0.4 s, that are not silent. */
    public boolean isDefined() {
        return clean[0].length >= SEGMENT;
    }

    public double of(double[] degraded) {
        double[][] other = bands(degraded);
        double sum = 0;
        for (int band = 0; band < BANDS; band++) {
            for (int end = SEGMENT; end <= clean[band].length; end++) {
                double[] x = Arrays.copyOfRange(clean[band], end - SEGMENT, end);
                double[] y = Arrays.copyOfRange(other[band], end - SEGMENT, end);
                double scale = norm(x) / (norm(y) + EPSILON);
                Arrays.setAll(y, i -> Math.min(scale * y[i], CAP * x[i]));
                sum += Correlation.pearson(x, y);
            }
        }
        return sum / (BANDS * (clean[0].length - SEGMENT + 1.0));
    }

    /** [third-octave bands][frames], of the loud frames joined together. */
    private double[][] bands(double[] samples) {
        double[] joined = new double[(loud.length + 1) * HOP];
        for (int i = 0; i < loud.length; i++) {
            double[] frame = frame(samples, loud[i]);
            for (int j = 0; j < FRAME; j++) {
                joined[i * HOP + j] += frame[j];
            }
        }
        double[][] bands = new double[BANDS][Math.max(0, loud.length - 1)];
        for (int t = 0; t < bands[0].length; t++) {
            double[] power = FOURIER.power(frame(joined, t * HOP));
            for (int band = 0; band < BANDS; band++) {
                bands[band][t] = Math.sqrt(Arrays.stream(power, edge(2 * band - 1), edge(2 * band + 1))
                        .sum());
            }
        }
        return bands;
    }

    private static int edge(int sixthsOfOctave) {
        return (int) Math.round(150 * Math.pow(2, sixthsOfOctave / 6.0) * 2 * FRAME / RATE);
    }

    private static double[] frame(double[] samples, int start) {
        double[] frame = new double[FRAME];
        Arrays.setAll(frame, i -> start + i < samples.length ? WINDOW[i] * samples[start + i] : 0);
        return frame;
    }

    private static double norm(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value * value;
        }
        return Math.sqrt(sum);
    }
}
