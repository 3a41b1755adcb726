package org.neuroengine.speech.internal.model.reconstruction;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.neuroengine.signal.internal.Excerpt;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.signal.internal.audio.MelFormat;
import org.neuroengine.signal.internal.audio.MelScale;
import org.neuroengine.speech.internal.data.Microphone;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.audio.Sound;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.support.scoring.Metrics;

/** A score for choosing among settings. Every kind of target is compared with the raw audio's 40 bands at 25 Hz, so that an easy target gains nothing. */
final class Yardstick {
    private static final int BANDS = 40;
    private static final double RATE = 25;
    private static final int MAX_OFFSETS = 20;

    private final List<float[]> truths = new ArrayList<>();
    private final List<float[]> guesses = new ArrayList<>();

    /** Of one subject. */
    void add(List<Trial> trials, Excerpts excerpts, Reconstructor network) {
        Targets targets = excerpts.targets();
        MelFormat common =
                MelFormat.of(new MelScale(BANDS, targets.format().scale().topHz()), RATE);
        excerpts.forEach(trials, Map.of(), (i, reader, unused) -> {
            Trial trial = trials.get(i);
            int count = (int) (Math.max(Excerpts.SCORED_SECONDS, trial.span().duration()) * RATE);
            Excerpts.Clip clip = excerpts.scored(reader, trial);
            guesses.add(targets.format()
                    .convert(targets.restored(ReconstructionModel.predict(network, clip)), common, count));
            try (Microphone microphone = new Microphone(trial.source(), excerpts.context())) {
                long start = Math.round(clip.from() / targets.format().rate() * microphone.rate());
                truths.add(common.analyse(new Excerpt(microphone, start, microphone.length()))
                        .read(0, count));
            }
        });
    }

    /** Chance pairs each truth with the guesses some trials later. */
    Metrics.Scores scores() {
        Moments moments = new Moments(BANDS);
        truths.forEach(moments::add);
        UnaryOperator<float[]> scaled =
                mels -> Samples.of(Pipeline.Statistics.of(moments).apply(new Samples(RATE, BANDS, mels)))
                        .values();
        IntToDoubleFunction mean = offset -> IntStream.range(0, truths.size())
                .mapToDouble(i -> Sound.pearson(
                        scaled.apply(truths.get(i)), scaled.apply(guesses.get((i + offset) % truths.size()))))
                .average()
                .orElseThrow();
        double chance = IntStream.range(0, Math.min(MAX_OFFSETS, truths.size()))
                .mapToDouble(mean)
                .average()
                .orElseThrow();
        return new Metrics.Scores().add("pearson", mean.applyAsDouble(0), chance);
    }
}
