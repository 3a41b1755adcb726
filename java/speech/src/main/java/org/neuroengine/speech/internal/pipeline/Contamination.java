package org.neuroengine.speech.internal.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Buffered;
import org.neuroengine.signal.internal.Fourier;
import org.neuroengine.signal.internal.Mended;
import org.neuroengine.signal.internal.Resampled;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Microphone;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.support.scoring.Figure;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.statistics.NullDistribution;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * Whether the speaker's sound is in the electrodes, after Roussel et al. Real high gamma follows speech too, but only
 * as a whole band. So each spectrum's smooth shape is removed, and the fine structure that is left, the voice's
 * harmonics, is correlated between the audio and each channel, frequency by frequency and at a few lags. The null is
 * the largest such value over all channels at every large circular shift of the audio.
 *
 * @param flagged the channels with p below 0.01 and a correlation at least 1.5 times the null's 95th percentile
 */
public record Contamination(List<Finding> findings, List<String> flagged, int frames, double p, List<Figure> figures) {
    private static final double WINDOW_SECONDS = 0.256;
    private static final double TOP_RATE = 1000;
    private static final double LOWEST_HZ = 70;
    private static final int MAX_FRAMES = 4096;
    private static final int MIN_FRAMES = 300;
    private static final int MAX_LAG = 2;
    private static final int MIN_SHIFT = 75;
    private static final int SMOOTHING = 3;

    /** A channel's correlation, averaged over frequencies, at its best lag. */
    public record Finding(String channel, double correlation, double lagSeconds, double p) {}

    /** Of the trials that have audio; empty if they are too few or too slow to tell anything. */
    public static Optional<Contamination> of(List<Trial> all, List<String> channels, Context context) {
        List<Trial> trials =
                all.stream().filter(trial -> trial.source().audio() != null).toList();
        double rate =
                trials.stream().mapToDouble(trial -> trial.source().rate()).reduce(TOP_RATE, Math::min);
        int size = 4 * (int) Math.round(WINDOW_SECONDS * rate / 4);
        int[] bins = IntStream.range((int) (LOWEST_HZ * size / rate), (int) (0.42 * size) - SMOOTHING)
                .toArray();
        List<float[][]> frames = bins.length < 4
                ? List.of()
                : spectra(trials, channels, rate, size, bins, context); // each [the channels and the audio][bins]
        if (frames.size() < MIN_FRAMES) {
            context.notice("The check for sound in the electrodes needs 20 s of trials with audio, at 250 Hz or more.");
            return Optional.empty();
        }
        int count = frames.size() / 64 * 64; // a size that the FFT is quick at
        Fourier fourier = new Fourier(count);
        double[][] audio = IntStream.range(0, bins.length)
                .mapToObj(bin -> fourier.transform(series(frames, count, channels.size(), bin)))
                .toArray(double[][]::new);
        float[][] byFrequency = new float[channels.size()][bins.length];
        double[][] byShift = IntStream.range(0, channels.size())
                .mapToObj(c -> correlate(frames, c, audio, fourier, byFrequency[c]))
                .toArray(double[][]::new);
        IntToDoubleFunction largest = shift -> Stream.of(byShift)
                .mapToDouble(own -> own[bestLag(own, shift)])
                .max()
                .orElseThrow();
        NullDistribution chance = new NullDistribution(IntStream.range(MIN_SHIFT, count - MIN_SHIFT)
                .mapToDouble(largest)
                .sorted()
                .toArray());
        List<Finding> findings = IntStream.range(0, channels.size())
                .mapToObj(c -> {
                    int lag = bestLag(byShift[c], 0);
                    return new Finding(
                            channels.get(c),
                            byShift[c][lag],
                            (lag > MAX_LAG ? lag - count : lag) * size / 4.0 / rate,
                            chance.p(byShift[c][lag]));
                })
                .sorted(Comparator.comparingDouble(finding -> -finding.correlation()))
                .toList();
        List<String> flagged = findings.stream()
                .filter(finding -> finding.p() < 0.01 && finding.correlation() > 1.5 * chance.percentile95())
                .map(Finding::channel)
                .toList();
        String verdict = flagged.isEmpty() ? "No channel holds the voice" : "The voice is in " + Names.list(flagged);
        Figure map = Figure.map(
                "Acoustic contamination",
                String.format(
                        Locale.ROOT,
                        "%s (largest correlation %.3f, p = %.2g)",
                        verdict,
                        findings.get(0).correlation(),
                        findings.get(0).p()),
                String.format(
                        Locale.ROOT,
                        "channels, and %.0f to %.0f Hz",
                        bins[0] * rate / size,
                        bins[bins.length - 1] * rate / size),
                channels,
                List.of(),
                byFrequency,
                0.5);
        return Optional.of(
                new Contamination(findings, flagged, count, findings.get(0).p(), List.of(map)));
    }

    private static int bestLag(double[] byShift, int around) {
        return IntStream.rangeClosed(around - MAX_LAG, around + MAX_LAG)
                .map(shift -> Math.floorMod(shift, byShift.length))
                .reduce((a, b) -> byShift[b] > byShift[a] ? b : a)
                .orElseThrow();
    }

    private static List<float[][]> spectra(
            List<Trial> trials, List<String> channels, double rate, int size, int[] bins, Context context) {
        List<float[][]> frames = new ArrayList<>();
        Fourier fourier = new Fourier(size);
        double[] window = Fourier.hann(size);
        Trial.bySource(trials).forEach((source, indices) -> {
            if (frames.size() >= MAX_FRAMES) {
                return;
            }
            try (Recording recording = source.open();
                    Microphone microphone = new Microphone(source, context)) {
                Signal brain = new Buffered(
                        Resampled.to(
                                rate,
                                new Mended(new Buffered(source.signal(recording, channels), 2048, 4096), gap -> {})),
                        1024,
                        size);
                Signal audio = new Buffered(Resampled.to(rate, microphone), 1024, size);
                for (int i : indices) {
                    Span span = trials.get(i).local();
                    for (long centre = span.from(rate);
                            centre < span.to(rate) && frames.size() < MAX_FRAMES;
                            centre += size / 4) {
                        float[] x = brain.readMirrored(centre - size / 2, size);
                        float[] voice = audio.readMirrored(centre - size / 2, size);
                        frames.add(IntStream.rangeClosed(0, channels.size())
                                .mapToObj(c -> fineStructure(
                                        fourier.power(IntStream.range(0, size)
                                                .mapToDouble(t -> window[t]
                                                        * (c < channels.size() ? x[t * channels.size() + c] : voice[t]))
                                                .toArray()),
                                        bins))
                                .toArray(float[][]::new));
                    }
                    context.stopIfAsked();
                }
            }
        });
        return frames;
    }

    private static float[] fineStructure(double[] power, int[] bins) {
        Arrays.setAll(power, k -> Math.log(power[k] + 1e-60));
        float[] fine = new float[bins.length];
        for (int i = 0; i < bins.length; i++) {
            for (int k = bins[i] - SMOOTHING; k <= bins[i] + SMOOTHING; k++) {
                fine[i] += (float) (power[bins[i]] - power[k]);
            }
        }
        return fine;
    }

    /** One bin over time, with mean 0 and norm 1. */
    private static double[] series(List<float[][]> frames, int count, int channel, int bin) {
        double mean = IntStream.range(0, count)
                .mapToDouble(t -> frames.get(t)[channel][bin])
                .average()
                .orElseThrow();
        double[] centred = IntStream.range(0, count)
                .mapToDouble(t -> frames.get(t)[channel][bin] - mean)
                .toArray();
        double norm =
                Math.sqrt(DoubleStream.of(centred).map(value -> value * value).sum());
        return DoubleStream.of(centred)
                .map(value -> norm > 1e-6 ? value / norm : 0)
                .toArray();
    }

    /** The mean correlation over the bins at every circular shift, and in {@code atZero} each bin's without one. */
    private static double[] correlate(
            List<float[][]> frames, int channel, double[][] audio, Fourier fourier, float[] atZero) {
        int count = audio[0].length / 2;
        double[] cross = new double[2 * count];
        for (int bin = 0; bin < audio.length; bin++) {
            double[] own = fourier.transform(series(frames, count, channel, bin));
            for (int k = 0; k < cross.length; k += 2) {
                double real = own[k] * audio[bin][k] + own[k + 1] * audio[bin][k + 1];
                atZero[bin] += (float) (real / count);
                cross[k] += real;
                cross[k + 1] += own[k + 1] * audio[bin][k] - own[k] * audio[bin][k + 1];
            }
        }
        fourier.inverse(cross);
        return IntStream.range(0, count)
                .mapToDouble(shift -> cross[2 * shift] / audio.length)
                .toArray();
    }
}
