package org.neuroengine.speech.internal.model.wav2vec;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The paper's times in the samples and frames of some rate: a frame every 10 ms, a latent vector of 12 ms, a context of
 * 70 ms, and predictions from 20 ms ahead.
 *
 * @param rate of the samples, in Hz
 * @param encoder its layers, from the first
 * @param aggregator the taps of each of its layers
 * @param lags how many frames ahead each prediction lies, in rising order
 */
record TimeScale(double rate, List<Window> encoder, List<Integer> aggregator, List<Integer> lags) {
    /** The paper's rate in Hz, and in its samples: a frame's step, a latent vector's field and a context's. */
    static final double PAPER_RATE = 3051.7578125;

    private static final int PAPER_STRIDE = 30;
    private static final int PAPER_FIELD = 38;
    private static final int PAPER_CONTEXT = 218;
    private static final int PAPER_FIRST_LAG = 2;

    /** The paper's second and third layers, which together step over six frames of the first. */
    private static final List<Window> UPPER = List.of(new Window(4, 3), new Window(2, 2));

    private static final int UPPER_STRIDE = 6;

    /** What a convolution reads, and how far it moves. */
    record Window(int taps, int stride) {}

    static TimeScale of(Wav2VecSettings settings, double rate) {
        double scale = settings.revision() == 1 ? 1 : rate / PAPER_RATE;
        List<Window> encoder = encoder(settings.encoderLayers(), scale);
        int stride = stride(encoder);
        int field = field(encoder);
        int lead = Math.max(0, round((PAPER_CONTEXT * scale - field) / stride));
        int first = round(lead / 6.0); // the paper's layers reach back in the ratio 1 : 2 : 3
        int half = round(lead / 2.0);
        List<Integer> lags = new ArrayList<>();
        for (int i = 0; i < settings.lags(); i++) {
            int lag = Math.max(clearance(field, stride), round((PAPER_FIRST_LAG + i) * PAPER_STRIDE * scale / stride));
            if (!lags.contains(lag)) { // slow features have fewer frames in the same time
                lags.add(lag);
            }
        }
        return new TimeScale(rate, encoder, List.of(first + 1, half - first + 1, lead - half + 1), List.copyOf(lags));
    }

    /** Well below the paper's rate a frame has too few samples to share out, so the first layer takes the whole step. */
    private static List<Window> encoder(int layers, double scale) {
        int stride = Math.max(1, round(PAPER_STRIDE * scale));
        int field = Math.max(stride, round(PAPER_FIELD * scale));
        if (layers == 1) {
            return List.of(new Window(field, stride));
        }
        if (scale < 0.9) {
            return List.of(new Window(field, stride), new Window(1, 1), new Window(1, 1));
        }
        int step = round((double) stride / UPPER_STRIDE);
        return List.of(new Window(round(8.0 / 5 * step), step), UPPER.get(0), UPPER.get(1));
    }

    private static int round(double value) {
        return (int) Math.round(value);
    }

    private static int stride(List<Window> layers) {
        int stride = 1;
        for (Window layer : layers) {
            stride *= layer.stride();
        }
        return stride;
    }

    private static int field(List<Window> layers) {
        int field = 1;
        for (int i = 0; i < layers.size(); i++) {
            field += (layers.get(i).taps() - 1) * stride(layers.subList(0, i));
        }
        return field;
    }

    /** How many frames apart two latent vectors must be to share no sample. */
    private static int clearance(int field, int stride) {
        return (field + stride - 1) / stride;
    }

    /** The samples between frames. */
    int stride() {
        return stride(encoder);
    }

    /** The samples that one latent vector reads. */
    int field() {
        return field(encoder);
    }

    /** The latent frames before it that a context vector reads. */
    int lead() {
        return aggregator.stream().mapToInt(taps -> taps - 1).sum();
    }

    /** The frames just before a target that may share a sample with a context that predicts it. */
    int reach() {
        return lags.get(lags.size() - 1) + lead() + clearance(field(), stride()) - 1;
    }

    int frames(int samples) {
        return Math.floorDiv(samples - field(), stride()) + 1;
    }

    int samples(int frames) {
        return (frames - 1) * stride() + field();
    }

    /** Of all lags, in a segment of some frames. */
    long predictions(int frames) {
        return lags.stream().mapToLong(lag -> Math.max(0, frames - lag)).sum();
    }

    /** Whether the layers that participants share have the same shapes. */
    boolean fits(TimeScale other) {
        return encoder.subList(1, encoder.size()).equals(other.encoder.subList(1, other.encoder.size()))
                && aggregator.equals(other.aggregator)
                && lags.size() == other.lags.size();
    }

    String description() {
        double millis = 1000 / rate;
        return String.format(
                Locale.ROOT,
                "A context vector every %.1f ms reads %.0f ms, and predicts %.0f to %.0f ms ahead.",
                millis * stride(),
                millis * samples(lead() + 1),
                millis * stride() * lags.get(0),
                millis * stride() * lags.get(lags.size() - 1));
    }
}
