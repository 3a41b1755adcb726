package org.neuroengine.speech.internal.model.reconstruction;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Buffered;
import org.neuroengine.signal.internal.Framewise;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.signal.internal.audio.Denoised;
import org.neuroengine.signal.internal.audio.MelFormat;
import org.neuroengine.signal.internal.audio.MelScale;
import org.neuroengine.signal.internal.audio.Vocoder;
import org.neuroengine.speech.internal.data.Microphone;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.work.Context;

/** One subject's spectrograms: their kind, and each band's statistics in the training trials. */
record Targets(MelFormat format, boolean denoised, double[] means, double[] deviations) {
    /** Inputs and targets are z-scores divided by this and clipped to ±1. */
    private static final float LIMIT = 3;

    static Targets fit(ReconstructionSettings settings, double rate, Split split, Context context) {
        Map<Source, List<Span>> spans = Split.spans(split.train());
        double audioRate = spans.keySet().stream()
                .mapToDouble(source -> {
                    try (Microphone microphone = new Microphone(source, context)) {
                        return microphone.rate();
                    }
                })
                .min()
                .orElseThrow();
        if (audioRate < 1000) {
            throw new BadInputException(
                    "%s: audio at %s Hz holds no speech to reconstruct.",
                    split.train().get(0).place(), Require.plain(audioRate));
        }
        Targets bare = new Targets(
                MelFormat.of(MelScale.of(settings.mels(), audioRate), rate),
                settings.audio().equals("denoised"),
                new double[0],
                new double[0]);
        Map<Source, List<Span>> hidden = split.testTerritory();
        Moments moments = new Moments(settings.mels());
        spans.forEach((source, own) -> {
            try (Microphone microphone = new Microphone(source, context)) {
                Signal mels = bare.format.analyse(bare.audio(microphone, hidden.getOrDefault(source, List.of())));
                own.forEach(span -> moments.add(mels, span));
            }
        });
        Pipeline.Statistics statistics = Pipeline.Statistics.of(moments);
        return new Targets(bare.format, bare.denoised, statistics.means(), statistics.deviations());
    }

    Signal audio(Microphone microphone, List<Span> unseen) {
        return denoised ? new Buffered(new Denoised(microphone, unseen), 1 << 15, 1 << 16) : microphone;
    }

    /** The normalised frames [count, mels] of some audio. */
    float[] of(Signal audio, long from, int count) {
        return squeezed(
                Framewise.standardised(format.analyse(audio), means, deviations).read(from, count));
    }

    static float[] squeezed(float[] scores) {
        for (int i = 0; i < scores.length; i++) {
            scores[i] = Math.max(-1, Math.min(1, scores[i] / LIMIT));
        }
        return scores;
    }

    /** Back to log-mels. */
    float[] restored(float[] frames) {
        float[] mels = new float[frames.length];
        for (int i = 0; i < mels.length; i++) {
            mels[i] = (float) (Math.max(-1, Math.min(1, frames[i])) * LIMIT * deviations[i % means.length]
                    + means[i % means.length]);
        }
        return mels;
    }

    /** Audio at {@link MelScale#RATE} that lasts as long as the frames. */
    float[] speak(float[] frames, Vocoder vocoder) {
        int samples = (int) Math.round((double) frames.length / means.length / format.rate() * MelScale.RATE);
        return Arrays.copyOf(
                vocoder.speak(format.convert(restored(frames), MelFormat.VOCODER, samples / Vocoder.HOP + 1)), samples);
    }
}
