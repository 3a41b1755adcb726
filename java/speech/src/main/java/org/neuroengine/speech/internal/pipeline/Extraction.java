package org.neuroengine.speech.internal.pipeline;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Session;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * A pipeline at work on trials that are read together: those that are trained on, or those that are tested or decoded.
 * A block is z-scored by its trials among these alone, so held-out trials never scale a training trial. For one thread.
 */
public final class Extraction {
    /** Statistics of less than this take much of what was said away with the drift. */
    private static final double MIN_BLOCK_SECONDS = 10;

    private final Pipeline pipeline;
    private final Map<Source, List<Span>> unseen;
    private final Context context;
    private final UnscaledFeatures unscaled;
    private final Map<Session, List<Trial>> blocks;
    private final Map<Session, Pipeline.Statistics> byBlock = new HashMap<>();

    /** The spans in {@code unseen} inform no normalisation. */
    public Extraction(Pipeline pipeline, List<Trial> trials, Map<Source, List<Span>> unseen, Context context) {
        this.pipeline = pipeline;
        this.unseen = unseen;
        this.context = context;
        unscaled = new UnscaledFeatures(
                pipeline, trials, unseen, Runtime.getRuntime().maxMemory(), context);
        blocks = trials.stream().collect(Collectors.groupingBy(Trial::session));
    }

    /** Of the whole source of a trial, whose block must be among those given. */
    public Features of(Trial trial) {
        Features plain = unscaled.of(trial.source());
        Pipeline.Statistics scale = switch (pipeline.scaledBy()) {
            case "recording" -> ofRecording(plain, trial.source());
            case "block" ->
                trial.source().held() == null
                        ? byBlock.computeIfAbsent(trial.session(), this::ofBlock)
                        : ofRecording(plain, trial.source()); // what a caller gives around an utterance is its block
            default -> pipeline.statistics();
        };
        return scale == null ? plain : plain.scaled(scale);
    }

    /** Whether all of these trials' features may be held in memory at once. */
    public boolean fitsInMemory() {
        return unscaled.fitInMemory();
    }

    private Pipeline.Statistics ofRecording(Features plain, Source source) {
        List<Span> seen = plain.extent().without(unseen.getOrDefault(source, List.of()));
        return Pipeline.Statistics.of(plain.moments(seen, new Moments(pipeline.width())));
    }

    private Pipeline.Statistics ofBlock(Session block) {
        List<Trial> trials = blocks.getOrDefault(block, List.of());
        double seconds =
                trials.stream().mapToDouble(trial -> trial.span().duration()).sum();
        if (seconds < MIN_BLOCK_SECONDS) {
            context.notice(
                    "A block has under %.0f s of trials to be z-scored by, which is too little to be steady. Read all of a block's trials together.",
                    MIN_BLOCK_SECONDS);
        }
        return statistics(Split.spans(trials));
    }

    /** Of the features in some spans of each source, before they are scaled. */
    Pipeline.Statistics statistics(Map<Source, List<Span>> spans) {
        Moments moments = new Moments(pipeline.width());
        spans.forEach((source, own) -> {
            context.stopIfAsked();
            unscaled.of(source).moments(toLastFrame(own, source), moments);
        });
        return Pipeline.Statistics.of(moments);
    }

    /** A span that ends with its source takes in the last frame, however its end rounds. */
    private static List<Span> toLastFrame(List<Span> spans, Source source) {
        return spans.stream()
                .map(span -> span.end() < source.extent().duration() ? span : new Span(span.start(), Span.FOREVER))
                .toList();
    }
}
