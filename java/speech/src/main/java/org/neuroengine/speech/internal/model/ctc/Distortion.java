package org.neuroengine.speech.internal.model.ctc;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.neuroengine.engine.Ctc;
import org.neuroengine.engine.Seeds;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;

/**
 * The augmentations that move features, which suit a loss that needs no times. A target keeps the frames that it needs.
 *
 * @param shift the furthest that features move along the channels, which may be less than the settings ask
 */
record Distortion(CtcSettings settings, Framing framing, double shift) {
    /** Neighbouring channels that correlate this well are samples of something smooth, as a spectrum's bands are. */
    private static final double SMOOTH = 0.7;

    /** Of the inputs, how many are looked at to tell. */
    private static final int SURVEYED = 32;

    /** Whether a value between two channels means anything. */
    static boolean areSmoothAcrossChannels(List<Sentence> sentences) {
        double products = 0;
        double squares = 0;
        for (int i = 0; i < sentences.size(); i += Math.max(1, sentences.size() / SURVEYED)) {
            int width = sentences.get(i).input().width();
            float[] values = values(sentences.get(i).input());
            // Changes from one sample to a later one, so that a channel's level does not count.
            int lag = values.length / width / 2 * width;
            for (int at = 1; at + lag < values.length; at++) {
                if (at % width > 0) {
                    double own = values[at + lag] - values[at];
                    double neighbour = values[at + lag - 1] - values[at - 1];
                    products += own * neighbour;
                    squares += (own * own + neighbour * neighbour) / 2;
                }
            }
        }
        return products > SMOOTH * squares;
    }

    /** The batch with its part distorted, each sentence by the seed and its place. */
    Batch<Sentence> apply(Batch<Sentence> batch) {
        if (!batch.training() || settings.tempo() + settings.contrast() + shift == 0) {
            return batch;
        }
        List<Sentence> whole = new ArrayList<>(batch.whole());
        long seed = Seeds.derive(batch.seed(), "distortion");
        for (int i = batch.from(); i < batch.to(); i++) {
            whole.set(i, distorted(whole.get(i), new SplittableRandom(Seeds.derive(seed, i))));
        }
        return new Batch<>(whole, batch.from(), batch.to(), batch.seed(), true, batch.augmentation(), batch.tap());
    }

    private Sentence distorted(Sentence sentence, SplittableRandom random) {
        Input input = sentence.input();
        double stretch = 1 + settings.tempo() * random.nextDouble(-1, 1);
        double gain = 1 + settings.contrast() * random.nextDouble(-1, 1);
        float[] values = retimed(input, Math.max(shortest(sentence), (int) Math.round(input.length() * stretch)));
        moveChannels(values, input.width(), shift * random.nextDouble(-1, 1), (float) gain);
        return new Sentence(input.with(FloatBuffer.wrap(values)), sentence.words(), null, null);
    }

    /** The samples that a sentence's target needs. */
    int shortest(Sentence sentence) {
        return framing.samplesFor(Ctc.framesNeeded(sentence.words()));
    }

    private static float[] values(Input input) {
        float[] values = new float[input.length() * input.width()];
        input.frames().duplicate().get(values);
        return values;
    }

    /** Played faster or slower, along straight lines between the samples. */
    private static float[] retimed(Input input, int length) {
        int width = input.width();
        float[] old = values(input);
        float[] values = new float[length * width];
        for (int t = 0; t < length; t++) {
            double time = t * (input.length() - 1.0) / Math.max(1, length - 1);
            int before = (int) time * width;
            int after = Math.min(before + width, old.length - width);
            float share = (float) (time - (int) time);
            for (int c = 0; c < width; c++) {
                values[t * width + c] = old[before + c] + share * (old[after + c] - old[before + c]);
            }
        }
        return values;
    }

    /** As another length of the vocal tract moves a mel spectrum: the lowest band not at all, and the highest most. */
    private static void moveChannels(float[] values, int width, double furthest, float gain) {
        int[] below = new int[width];
        float[] shares = new float[width];
        for (int c = 0; c < width; c++) {
            double place = Math.max(0, Math.min(width - 1, c + furthest * Math.sqrt((double) c / width)));
            below[c] = (int) place;
            shares[c] = (float) (place - below[c]);
        }
        float[] old = new float[width + 1];
        for (int at = 0; at < values.length; at += width) {
            System.arraycopy(values, at, old, 0, width);
            for (int c = 0; c < width; c++) {
                values[at + c] = gain * (old[below[c]] + shares[c] * (old[below[c] + 1] - old[below[c]]));
            }
        }
    }
}
