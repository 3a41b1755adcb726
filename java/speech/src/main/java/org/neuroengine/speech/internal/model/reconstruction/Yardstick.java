package org.neuroengine.speech.internal.model.reconstruction;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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

/** A score for comparing settings. Every kind of target is compared with the raw audio's 40 bands at 25 Hz, so that an easy target gains nothing. */
final class Yardstick {
    /** Its name among a run's test scores. */
    static final String MEASURE = Metrics.COMMON + "pearson";

    private static final int BANDS = 40;
    private static final double RATE = 25;

    private final List<Integer> subjects = new ArrayList<>();
    private final List<float[]> truths = new ArrayList<>();
    private final List<float[]> guesses = new ArrayList<>();

    /** Of one subject. A trial in {@code given} takes those frames for the network's. */
    void add(List<Trial> trials, Excerpts excerpts, Reconstructor network, Map<Trial, float[]> given) {
        Targets targets = excerpts.targets();
        MelFormat common =
                MelFormat.of(new MelScale(BANDS, targets.format().scale().topHz()), RATE);
        excerpts.forEach(trials, Map.of(), (i, reader, unused) -> {
            Trial trial = trials.get(i);
            double seconds = Math.max(Excerpts.SCORED_SECONDS, trial.span().duration());
            int count = (int) Math.max(1, Math.min(seconds, Excerpts.recordedSeconds(trial)) * RATE);
            Excerpts.Clip clip = excerpts.scored(reader, trial);
            float[] frames = given.get(trial);
            if (frames == null) {
                frames = ReconstructionModel.predict(network, clip);
            }
            subjects.add(reader.subject());
            guesses.add(targets.format().convert(targets.restored(frames), common, count));
            try (Microphone microphone = new Microphone(trial.source(), excerpts.context())) {
                long start = Math.round(clip.from() / targets.format().rate() * microphone.rate());
                truths.add(common.analyse(new Excerpt(microphone, start, microphone.length()))
                        .read(0, count));
            }
        });
    }

    /** Pearson's correlation, with each band z-scored as in the truths. */
    void score(Metrics.Scores scores, String name) {
        Moments moments = new Moments(BANDS);
        truths.forEach(moments::add);
        Pipeline.Statistics statistics = Pipeline.Statistics.of(moments);
        List<float[]> said = scaled(truths, statistics);
        List<float[]> made = scaled(guesses, statistics);
        new Pairings(subjects, Likeness.GROUP, (truth, output) -> Sound.pearson(said.get(truth), made.get(output)))
                .score(scores, name);
    }

    private static List<float[]> scaled(List<float[]> spectrograms, Pipeline.Statistics statistics) {
        List<float[]> scaled = new ArrayList<>();
        for (float[] mels : spectrograms) {
            scaled.add(
                    Samples.of(statistics.apply(new Samples(RATE, BANDS, mels))).values());
        }
        return scaled;
    }
}
