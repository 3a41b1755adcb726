package org.neuroengine.speech.internal.pipeline;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Framewise;
import org.neuroengine.signal.internal.Resampled;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.Require;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;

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

    /** Of each feature in the training trials. */
    public record Statistics(double[] means, double[] deviations) {}

    public int width() {
        return origins.size();
    }

    Pipeline with(Statistics fitted) {
        return new Pipeline(steps, electrodes, inputRate, rate, origins, fitted);
    }

    /** Each trial's features [frames, width]. The trials in {@code unseen} inform no normalisation. */
    public List<FloatBuffer> features(List<Trial> trials, List<Trial> unseen, Context context) {
        FloatBuffer[] features = new FloatBuffer[trials.size()];
        forEach(trials, unseen, context, (frames, index) -> features[index] = FloatBuffer.wrap(frames));
        return List.of(features);
    }

    void forEach(List<Trial> trials, List<Trial> unseen, Context context, ObjIntConsumer<float[]> action) {
        Map<Path, List<Span>> hidden = new Split(trials, unseen).testTerritory();
        AtomicInteger done = new AtomicInteger();
        bySource(trials).forEach((source, indices) -> {
            try (Recording recording = source.open()) {
                Signal signal = signal(recording, source, hidden.getOrDefault(source.file(), List.of()), context);
                for (int index : indices) {
                    Span span = trials.get(index).span();
                    long from = Math.min(span.from(signal.rate()), signal.length() - 1);
                    long to = Math.min(span.to(signal.rate()), signal.length());
                    action.accept(signal.read(from, (int) Math.max(1, to - from)), index);
                    context.progress("Preprocessing", done.incrementAndGet(), trials.size());
                }
            }
        });
    }

    private Signal signal(Recording recording, Source source, List<Span> unseen, Context context) {
        Chain chain = new Chain(recording, source, electrodes, unseen, context);
        steps.forEach(stage -> stage.addTo(chain));
        Signal signal = chain.signal();
        if (Math.abs(signal.rate() / rate - 1) > SAME_RATE) {
            context.notice(
                    "Resampling features from %s Hz to the model's %s Hz.",
                    Require.plain(signal.rate()), Require.plain(rate));
            signal = Resampled.to(rate, signal);
        }
        return statistics == null
                ? signal
                : Framewise.standardised(signal, statistics.means(), statistics.deviations());
    }

    /** The positions of each recording's trials, in order of time. */
    public static Map<Source, List<Integer>> bySource(List<Trial> trials) {
        Map<Source, List<Integer>> groups = IntStream.range(0, trials.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> trials.get(i).source(), LinkedHashMap::new, Collectors.toCollection(ArrayList::new)));
        groups.values()
                .forEach(group -> group.sort(
                        Comparator.comparingDouble(i -> trials.get(i).span().start())));
        return groups;
    }
}
