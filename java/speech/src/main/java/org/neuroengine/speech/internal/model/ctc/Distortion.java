package org.neuroengine.speech.internal.model.ctc;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.neuroengine.engine.Ctc;
import org.neuroengine.engine.Seeds;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;

/** The augmentations that move features, which suit a loss that needs no times. Each leaves a target the frames that it needs. */
record Distortion(CtcSettings settings, Framing framing) {
    /** The widest that a mask of channels is, as a share of them all. */
    private static final double MASK_SHARE = 0.15;

    /** The batch with its part distorted, each sentence by the seed and its place. */
    Batch<Sentence> apply(Batch<Sentence> batch) {
        if (!batch.training()
                || settings.tempo()
                                + settings.channelStretch()
                                + settings.channelMasks()
                                + settings.mixing()
                                + settings.contrast()
                        == 0) {
            return batch;
        }
        List<Sentence> whole = new ArrayList<>(batch.whole());
        for (int i = batch.from(); i < batch.to(); i++) {
            Sentence sentence = whole.get(i);
            Input input = sentence.input();
            SplittableRandom random = new SplittableRandom(Seeds.derive(Seeds.derive(batch.seed(), "distortion"), i));
            int spare = Math.min(input.length(), shortest(sentence));
            int length = Math.max(spare, (int) Math.round(input.length() * factor(settings.tempo(), random)));
            float[] values = retimed(input, length);
            Input other = batch.whole().get((i + 1) % whole.size()).input();
            if (settings.mixing() > 0 && other.width() == input.width()) {
                float share = (float) (settings.mixing() * random.nextDouble());
                float[] others = retimed(other, other.length());
                int at = random.nextInt(other.length()) * other.width();
                for (int k = 0; k < values.length; k++) {
                    at = at == 0 ? others.length : at;
                    values[k] += share * others[others.length - at--];
                }
            }
            float gain = (float) factor(settings.contrast(), random);
            for (int k = 0; k < values.length; k++) {
                values[k] *= gain;
            }
            stretchChannels(values, input.width(), random);
            maskChannels(values, input.width(), random);
            whole.set(i, new Sentence(input.with(FloatBuffer.wrap(values)), sentence.words(), null, null));
        }
        return new Batch<>(whole, batch.from(), batch.to(), batch.seed(), true, batch.augmentation(), batch.tap());
    }

    /** The samples that a sentence's target needs. */
    int shortest(Sentence sentence) {
        return framing.samplesFor(Ctc.framesNeeded(sentence.words()));
    }

    private static double factor(double spread, SplittableRandom random) {
        return 1 + spread * (2 * random.nextDouble() - 1);
    }

    /** Played faster or slower, along straight lines between the samples. */
    private static float[] retimed(Input input, int length) {
        int width = input.width();
        float[] old = new float[input.length() * width];
        input.frames().duplicate().get(old);
        float[] values = new float[length * width];
        for (int t = 0; t < length; t++) {
            double time = t * (input.length() - 1.0) / Math.max(1, length - 1);
            int before = (int) time * width;
            int after = Math.min(before + width, old.length - width);
            float share = (float) (time % 1);
            for (int c = 0; c < width; c++) {
                values[t * width + c] = old[before + c] + share * (old[after + c] - old[before + c]);
            }
        }
        return values;
    }

    /** Each channel takes the value of a place near it, as a longer or shorter vocal tract moves a spectrum. */
    private void stretchChannels(float[] values, int width, SplittableRandom random) {
        double atFirst = settings.channelStretch() * width * (2 * random.nextDouble() - 1) * 0.3;
        double atLast = settings.channelStretch() * width * (2 * random.nextDouble() - 1) * 0.3;
        double whole = settings.channelStretch() * width * (2 * random.nextDouble() - 1);
        int[] below = new int[width];
        float[] shares = new float[width];
        for (int c = 0; c < width; c++) {
            double along = (double) c / width;
            double shift = Math.sqrt(along) * (whole + atFirst + along * (atLast - atFirst));
            double place = Math.max(0, Math.min(width - 1, c + shift));
            below[c] = (int) place;
            shares[c] = (float) (place % 1);
        }
        float[] old = new float[width + 1];
        for (int at = 0; at < values.length; at += width) {
            System.arraycopy(values, at, old, 0, width);
            for (int c = 0; c < width; c++) {
                values[at + c] = old[below[c]] + shares[c] * (old[below[c] + 1] - old[below[c]]);
            }
        }
    }

    private void maskChannels(float[] values, int width, SplittableRandom random) {
        for (int mask = 0; mask < settings.channelMasks(); mask++) {
            int count = random.nextInt((int) (MASK_SHARE * width) + 1);
            int first = random.nextInt(width - count + 1);
            for (int at = first; at < values.length; at += width) {
                Arrays.fill(values, at, at + count, 0);
            }
        }
    }
}
