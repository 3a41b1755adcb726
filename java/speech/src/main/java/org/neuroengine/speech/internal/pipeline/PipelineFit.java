package org.neuroengine.speech.internal.pipeline;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Excerpt;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.signal.internal.Spectrum;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.support.work.Context;

/** Settles a pipeline's channels, mains frequency and statistics on one subject's training trials. */
public final class PipelineFit {
    private static final double MIN_REST_SECONDS = 5;

    private PipelineFit() {}

    public static Pipeline fit(PipelineSettings settings, Split split, Context context) {
        return fit(settings, split, electrodes(settings, split.train(), context), context);
    }

    public static Electrodes electrodes(PipelineSettings settings, List<Trial> train, Context context) {
        Source first = train.get(0).source();
        try (Recording recording = first.open()) {
            return new ChannelChoice(settings, recording.contents(), first.file(), context).electrodes(train);
        }
    }

    /** With channels that are chosen already. */
    public static Pipeline fit(PipelineSettings settings, Split split, Electrodes electrodes, Context context) {
        Pipeline pipeline = unscaled(settings, split, electrodes, context);
        boolean rest = pipeline.scaledBy().equals("rest");
        return rest || pipeline.scaledBy().equals("training")
                ? pipeline.with(statistics(pipeline, split, rest, context))
                : pipeline;
    }

    /** All but its statistics, so no features are computed. */
    public static Pipeline unscaled(PipelineSettings settings, Split split, Electrodes electrodes, Context context) {
        Source first = split.train().get(0).source();
        try (Recording recording = first.open()) {
            Signal raw = first.signal(recording, electrodes.used());
            Span seen = new Span(0, first.extent().duration())
                    .without(split.testTerritory().getOrDefault(first, List.of())).stream()
                            .max(Comparator.comparingDouble(Span::duration))
                            .orElse(split.train().get(0).local());
            List<Stage> stages = stages(
                    settings,
                    recording.contents(),
                    new Excerpt(raw, seen.from(raw.rate()), seen.to(raw.rate())),
                    context);
            Chain chain = new Chain(raw, first.name(), electrodes, List.of(), context);
            boolean settles = Stage.all(stages).stream().anyMatch(Stage::filters);
            double rate = chain.through(stages, settles, notice -> {}).rate();
            return new Pipeline(stages, electrodes, raw.rate(), rate, chain.origins(), null, settles);
        }
    }

    /** The mains is what the recipe says, else what the file says, else what the signal shows. */
    private static List<Stage> stages(PipelineSettings settings, Contents contents, Signal raw, Context context) {
        List<Stage> usual = settings.stages(requireNonNullElse(settings.mains(), settings.usualMains()), raw.rate());
        double notched = Stage.notchedHz(usual);
        double found = notched == 0 ? 0 : mainsHz(contents, raw);
        if (found == 0 || found == notched) {
            return usual;
        }
        boolean fixed = settings.mains() != null || !settings.steps().isEmpty();
        context.notice(
                "The mains here is at %.0f Hz, not %.0f Hz%s",
                found, notched, fixed ? " as the recipe says, so its hum stays in." : ", so the notches go there.");
        return fixed ? usual : settings.stages(found, raw.rate());
    }

    /** 0 if there is no sign of it. */
    private static double mainsHz(Contents contents, Signal raw) {
        if (contents.extras().mainsHz() >= 10) {
            return contents.extras().mainsHz();
        }
        return raw.length() < 2 ? 0 : Spectrum.of(raw).mainsHz();
    }

    /** Rest is the time in the training recordings that no trial covers and that is not marked bad. */
    private static Pipeline.Statistics statistics(Pipeline pipeline, Split split, boolean ofRest, Context context) {
        Map<Source, List<Span>> hidden = split.testTerritory();
        Map<Source, List<Span>> spans = Split.spans(split.train());
        Map<Source, List<Span>> rest = new LinkedHashMap<>();
        double seconds = 0;
        for (Source source : ofRest ? spans.keySet() : Set.<Source>of()) {
            List<Span> taken = new ArrayList<>(source.badSpans());
            taken.addAll(spans.getOrDefault(source, List.of()));
            taken.addAll(hidden.getOrDefault(source, List.of()));
            List<Span> own = source.local(source.extent()).without(taken);
            rest.put(source, own);
            seconds += own.stream().mapToDouble(Span::duration).sum();
        }
        boolean enough = seconds >= MIN_REST_SECONDS;
        if (ofRest && !enough) {
            context.notice(
                    "There is no rest of %.0f s between the trials, so the features are normalised by the trials themselves.",
                    MIN_REST_SECONDS);
        }
        return new Extraction(pipeline, split.train(), hidden, context).statistics(enough ? rest : spans);
    }
}
