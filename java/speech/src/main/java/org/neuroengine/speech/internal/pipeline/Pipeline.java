package org.neuroengine.speech.internal.pipeline;

import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Framewise;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.signal.internal.Resampled;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.signal.internal.online.Online;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * A fitted pipeline: all that it takes to give a model the features that it was trained on.
 *
 * @param inputRate of the first training recording, in Hz
 * @param rate of the features, in Hz
 * @param origins for each feature, the electrodes that it comes from
 */
public record Pipeline(
        List<Stage> steps,
        Electrodes electrodes,
        double inputRate,
        double rate,
        List<List<String>> origins,
        @Nullable Statistics statistics) {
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
        return new Pipeline(steps, electrodes, inputRate, rate, origins, fitted);
    }

    /** Of a whole source. The spans in {@code unseen} inform no normalisation. */
    public Features features(Source source, List<Span> unseen, Context context) {
        Features plain = unscaled(source, unseen, context);
        Statistics scale = steps.contains(new Stage.ZScore("recording"))
                ? Statistics.of(plain.moments(plain.extent().without(unseen), new Moments(width())))
                : statistics;
        return scale == null ? plain : plain.derive(Documents.json(scale), scale::apply, context);
    }

    /** Before the last step's statistics, which depend on the split while this mostly does not. */
    Features unscaled(Source source, List<Span> unseen, Context context) {
        boolean looksAround = steps.stream()
                .anyMatch(stage -> stage instanceof Stage.SlidingScore || stage instanceof Stage.RunningScore);
        List<Span> hidden = looksAround ? unseen : List.of();
        String key = Documents.json(List.of(steps.toString(), electrodes.used(), origins, rate, hidden));
        return FeatureCache.features(source, key, context, (recording, notices) -> {
            Chain chain =
                    new Chain(source.signal(recording, electrodes.used()), source.name(), electrodes, hidden, context);
            Signal signal = chain.through(steps, notices);
            if (Math.abs(signal.rate() / rate - 1) <= SAME_RATE) {
                return signal;
            }
            notices.accept("Resampling features from " + Require.plain(signal.rate()) + " Hz to the model's "
                    + Require.plain(rate) + " Hz.");
            return Resampled.to(rate, signal);
        });
    }

    /** Takes the used electrodes at a rate, chunk by chunk, and gives what {@link #features} gives of the same samples. */
    public Online online(double sourceRate, Context context) {
        Chain chain = new Chain(
                new Samples(sourceRate, electrodes.used().size(), new float[0]),
                "the stream",
                electrodes,
                List.of(),
                context);
        Signal signal = chain.through(steps, notice -> context.notice("%s", notice));
        if (!steps.stream().allMatch(Stage::isCausal) || Math.abs(signal.rate() / rate - 1) > SAME_RATE) {
            throw new BadInputException(
                    "This model's pipeline looks ahead or resamples, so it cannot stream. Train with --pipeline causal.");
        }
        Online causal = chain.online();
        return statistics == null
                ? causal
                : frames -> Samples.of(statistics.apply(new Samples(rate, width(), causal.push(frames))))
                        .values();
    }
}
