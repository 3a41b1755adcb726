package org.neuroengine.signal.internal.audio;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;

/** One channel of audio with everything below 60 Hz taken out, and the spectrum of its quietest moments subtracted. */
public final class Denoised implements Signal {
    private static final double HIGH_PASS_HZ = 60;
    private static final double OVERSUBTRACTION = 3;

    /** What is left of a bin that holds only noise: 24 dB less. */
    private static final double FLOOR = 0.063;

    private static final int PROBES = 600;
    private static final double QUIET_SHARE = 0.15;
    private final Signal source;
    private final int size;
    private final Stft stft;
    private final double[] noise;

    /** The noise is measured in the quietest windows that lie outside {@code unseen}. */
    public Denoised(Signal source, List<Span> unseen) {
        this.source = source;
        size = Math.max(64, Integer.highestOneBit((int) (0.064 * source.rate())));
        stft = new Stft(size, size / 4);
        List<double[]> quiet = LongStream.range(0, PROBES)
                .map(i -> i * source.length() / PROBES)
                .filter(at -> unseen.stream()
                        .noneMatch(span -> at + size >= span.from(rate()) && at - size < span.to(rate())))
                .mapToObj(at -> stft.at(source, at))
                .map(spectrum -> IntStream.range(0, size)
                        .mapToDouble(k -> Stft.magnitude(spectrum, k))
                        .toArray())
                .sorted(Comparator.comparingDouble(
                        magnitudes -> DoubleStream.of(magnitudes).sum()))
                .toList();
        List<double[]> silent = quiet.subList(0, (int) Math.ceil(QUIET_SHARE * quiet.size()));
        noise = IntStream.range(0, size)
                .mapToDouble(k -> silent.stream()
                        .mapToDouble(magnitudes -> magnitudes[k])
                        .average()
                        .orElse(0))
                .toArray();
    }

    @Override
    public double rate() {
        return source.rate();
    }

    @Override
    public long length() {
        return source.length();
    }

    @Override
    public int channels() {
        return 1;
    }

    @Override
    public float[] read(long from, int count) {
        int hop = size / 4;
        long first = (Math.floorDiv(from, hop) - 2) * hop;
        int skipped = (int) (from - first);
        double[][] spectra = new double[(skipped + count) / hop + 3][];
        Arrays.setAll(spectra, frame -> stft.at(source, first + (long) frame * hop));
        for (double[] spectrum : spectra) {
            for (int k = 0; k < size; k++) {
                double hz = Math.min(k, size - k) * rate() / size;
                double gain = Math.max(FLOOR, 1 - OVERSUBTRACTION * noise[k] / (Stft.magnitude(spectrum, k) + 1e-30))
                        / (1 + Math.pow(HIGH_PASS_HZ / hz, 8));
                spectrum[2 * k] *= gain;
                spectrum[2 * k + 1] *= gain;
            }
        }
        return Arrays.copyOfRange(stft.inverse(spectra, skipped + count), skipped, skipped + count);
    }
}
