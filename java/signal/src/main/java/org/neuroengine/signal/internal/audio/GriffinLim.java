package org.neuroengine.signal.internal.audio;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.signal.internal.Signal;

/** The fast Griffin-Lim algorithm of Perraudin et al., after spreading each band's magnitude back over its bins. */
public final class GriffinLim implements Vocoder {
    private static final int ITERATIONS = 24;
    private static final int UNMIXING_STEPS = 8;

    /** Frames that are inverted at once, which bounds the memory, and those over which one piece fades into the next. */
    private static final int PIECE = 1000;

    private static final int FADE = 8;
    private static final double MOMENTUM = 0.99;
    private static final int SIZE = MelFormat.VOCODER.window();
    private final Stft stft = new Stft(SIZE, HOP);
    private final double[][] filters = MelFormat.VOCODER.scale().filters(MelScale.RATE, SIZE);
    private final int[][] bins = Stream.of(filters)
            .map(filter ->
                    IntStream.range(0, filter.length).filter(k -> filter[k] > 0).toArray())
            .toArray(int[][]::new);

    @Override
    public float[] speak(float[] frames) {
        int count = frames.length / filters.length;
        float[] samples = new float[count * HOP];
        for (int start = 0; start < count; start += PIECE) {
            int from = Math.max(0, start - FADE);
            float[] piece = piece(
                    Arrays.copyOfRange(frames, from * filters.length, Math.min(count, start + PIECE) * filters.length));
            for (int i = 0, at = from * HOP; i < piece.length; i++, at++) {
                float share = start == 0 ? 1 : Math.min(1, (float) i / (FADE * HOP));
                samples[at] += share * (piece[i] - samples[at]);
            }
        }
        return samples;
    }

    private float[] piece(float[] frames) {
        int count = frames.length / filters.length;
        double[][] magnitudes = IntStream.range(0, count)
                .mapToObj(t -> magnitudes(frames, t * filters.length))
                .toArray(double[][]::new);
        float[] samples = new float[count * HOP];
        SplittableRandom random = new SplittableRandom(0);
        for (int i = 0; i < samples.length; i++) {
            samples[i] = random.nextFloat() - 0.5f;
        }
        double[][] previous = new double[count][2 * SIZE];
        double[][] spectra = new double[count][2 * SIZE];
        for (int iteration = 0; iteration <= ITERATIONS; iteration++) {
            Signal audio = new Samples(MelScale.RATE, 1, samples);
            for (int t = 0; t < count; t++) {
                double[] found = stft.at(audio, (long) t * HOP);
                for (int k = 0; k < SIZE; k++) {
                    double real = found[2 * k] - MOMENTUM / (1 + MOMENTUM) * previous[t][2 * k];
                    double imaginary = found[2 * k + 1] - MOMENTUM / (1 + MOMENTUM) * previous[t][2 * k + 1];
                    double scale = magnitudes[t][Math.min(k, SIZE - k)]
                            / (Math.sqrt(real * real + imaginary * imaginary) + 1e-20);
                    spectra[t][2 * k] = scale * real;
                    spectra[t][2 * k + 1] = scale * imaginary;
                }
                previous[t] = iteration == 0 ? previous[t] : found;
            }
            samples = stft.inverse(spectra, samples.length);
        }
        return samples;
    }

    /** Multiplicative updates, which keep every bin positive. */
    private double[] magnitudes(float[] frames, int at) {
        double[] magnitudes = new double[SIZE / 2 + 1];
        Arrays.fill(magnitudes, 1);
        for (int step = 0; step < UNMIXING_STEPS; step++) {
            double[] factors = new double[magnitudes.length];
            double[] weights = new double[magnitudes.length];
            for (int band = 0; band < filters.length; band++) {
                double[] filter = filters[band];
                double ratio = Math.pow(10, Math.min(3, frames[at + band]))
                        / IntStream.of(bins[band])
                                .mapToDouble(k -> filter[k] * magnitudes[k])
                                .sum();
                for (int k : bins[band]) {
                    factors[k] += filter[k] * ratio;
                    weights[k] += filter[k];
                }
            }
            Arrays.setAll(magnitudes, k -> weights[k] == 0 ? 0 : magnitudes[k] * factors[k] / weights[k]);
        }
        return magnitudes;
    }
}
