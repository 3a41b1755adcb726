package org.neuroengine.speech.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Framewise;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.signal.internal.Online;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Session;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * A fitted pipeline: all that it takes to give a model the features that it was trained on.
 *
 * @param inputRate of the first training recording, in Hz
 * @param rate of the features, in Hz
 * @param origins for each feature, the electrodes that it comes from
 * @param settles whether a jump from zero at a channel's start is mended; null in a model stored without it, for false
 */
public record Pipeline(
        List<Stage> steps,
        Electrodes electrodes,
        double inputRate,
        double rate,
        List<List<String>> origins,
        @Nullable Statistics statistics,
        @Nullable Boolean settles) {
    /** Features at rates this close are taken as they are; others are resampled. */
    private static final double SAME_RATE = 1e-3;

    /** Of each feature. */
    public record Statistics(double[] means, double[] deviations) {
        public static Statistics of(Moments moments) {
            return new Statistics(
                    DoubleStream.of(moments.means())
                            .map(mean -> Double.isNaN(mean) ? 0 : mean)
                            .toArray(),
                    DoubleStream.of(moments.deviations())
                            .map(deviation -> Double.isNaN(deviation) ? 0 : deviation)
                            .toArray());
        }

        public Signal apply(Signal signal) {
            return Framewise.standardised(signal, means, deviations);
        }
    }

    public int width() {
        return origins.size();
    }

    Pipeline with(Statistics fitted) {
        return new Pipeline(steps, electrodes, inputRate, rate, origins, fitted, settles);
    }

    /** What the last step z-scores by, or nothing. */
    String scaledBy() {
        return !steps.isEmpty() && steps.get(steps.size() - 1) instanceof Stage.ZScore last ? last.by() : "";
    }

    /** Whether it does more than pick channels and scale them. */
    boolean computes() {
        return !steps.stream().allMatch(Stage.ZScore.class::isInstance);
    }

    /** Whether a step before the last takes statistics of the samples around each. */
    boolean looksAround() {
        return Stage.all(steps).stream()
                .anyMatch(stage -> stage instanceof Stage.SlidingScore || stage instanceof Stage.RunningScore);
    }

    public boolean isCausal() {
        return steps.stream().allMatch(Stage::isCausal);
    }

    boolean mendsStarts() {
        return Boolean.TRUE.equals(settles);
    }

    boolean takesAsItIs(double featureRate) {
        return Math.abs(featureRate / rate - 1) <= SAME_RATE;
    }

    /** Of a whole source, as a block of its own. The spans in {@code unseen} inform no normalisation. */
    public Features features(Source source, List<Span> unseen, Context context) {
        Trial whole = Trial.whole(source, new Session("", "", "", "1"));
        List<Trial> seen = new ArrayList<>();
        for (Span span : whole.local().without(unseen)) {
            seen.add(whole.over(span.shifted(source.extent().start())));
        }
        return new Extraction(this, seen, Map.of(source, unseen), context).of(whole);
    }

    /** Takes the used electrodes at a rate, chunk by chunk, and gives what {@link #features} gives of the same samples. */
    public Online online(double sourceRate, Context context) {
        Chain chain = new Chain(
                new Samples(sourceRate, electrodes.used().size(), new float[0]),
                "the stream",
                electrodes,
                List.of(),
                context);
        Signal signal = chain.through(steps, mendsStarts(), notice -> context.notice("%s", notice));
        if (!isCausal() || !takesAsItIs(signal.rate())) {
            throw new BadInputException(
                    "This model's pipeline looks ahead or resamples, so it cannot stream. Train with --pipeline causal, or for ready-made features --pipeline none.");
        }
        Online causal = chain.online();
        return statistics == null
                ? causal
                : frames -> Samples.of(statistics.apply(new Samples(rate, width(), causal.push(frames))))
                        .values();
    }
}
