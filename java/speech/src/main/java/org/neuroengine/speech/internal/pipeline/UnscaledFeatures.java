package org.neuroengine.speech.internal.pipeline;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Buffered;
import org.neuroengine.signal.internal.Resampled;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * Gives each source's features before the last z-score, whose statistics depend on the split while these mostly do not.
 * Computed features go to the cache. Ready-made ones would only be copied there, so they are held in memory if they are
 * few, and else read from their files on demand.
 */
final class UnscaledFeatures {
    /** The shares of the heap that ready-made features may take, if their files can be read anywhere and if not. */
    private static final double SEEKING_SHARE = 1.0 / 16;

    private static final double WHOLE_SHARE = 1.0 / 4;

    private final Pipeline pipeline;
    private final List<String> used;
    private final Map<Source, List<Span>> unseen;
    private final Context context;
    private final String settings;
    private final double shareOfHeap;
    private final Map<Source, Features> known = new HashMap<>();
    private final Map<Path, Boolean> seeking = new HashMap<>();
    private final FileWarnings warnings;

    UnscaledFeatures(
            Pipeline pipeline, List<Trial> trials, Map<Source, List<Span>> unseen, long heapBytes, Context context) {
        this.pipeline = pipeline;
        this.context = context;
        this.unseen = pipeline.looksAround() ? unseen : Map.of();
        used = pipeline.electrodes().used();
        warnings = new FileWarnings(pipeline, context);
        settings = Documents.json(List.of(
                pipeline.steps().toString(), pipeline.mendsStarts(), used, pipeline.origins(), pipeline.rate()));
        double seconds = 0;
        for (Source source : Trial.bySource(trials).keySet()) {
            seconds += source.extent().duration();
        }
        shareOfHeap = seconds * pipeline.rate() * pipeline.width() * Float.BYTES / heapBytes;
    }

    boolean fitInMemory() {
        return shareOfHeap <= WHOLE_SHARE;
    }

    Features of(Source source) {
        return known.computeIfAbsent(source, this::prepare);
    }

    private Features prepare(Source source) {
        boolean seeks = seeking.computeIfAbsent(source.file(), file -> survey(source));
        if (pipeline.computes() || !pipeline.takesAsItIs(source.rate())) {
            return computed(source);
        }
        if (seeks && shareOfHeap > SEEKING_SHARE) {
            Signal signal = new OnDemand(source, used, raw -> mended(raw, source));
            return pipeline.takesAsItIs(signal.rate()) ? readyMade(source, signal) : computed(source);
        }
        return fitInMemory() ? inMemory(source) : computed(source);
    }

    private Features inMemory(Source source) {
        try (Recording recording = source.open()) {
            Signal raw = source.signal(recording, used);
            if (pipeline.takesAsItIs(raw.rate())) {
                Signal buffered = new Buffered(raw, Chain.RAW_BLOCK, 0);
                return readyMade(source, Features.Windows.inMemory(mended(buffered, source)));
            }
        }
        return computed(source);
    }

    private Signal mended(Signal raw, Source source) {
        Faults faults = new Faults(source.name(), used, notice -> context.notice("%s", notice));
        return faults.withoutGaps(raw, pipeline.isCausal());
    }

    private Features readyMade(Source source, Signal signal) {
        if (signal.length() == 0) {
            throw new BadInputException("%s: it is too short to give any features.", source.name());
        }
        return new Features(() -> FeatureCache.key(source, settings, context), signal);
    }

    private Features computed(Source source) {
        List<Span> hidden = unseen.getOrDefault(source, List.of());
        return FeatureCache.features(
                source,
                settings + Documents.json(hidden),
                context,
                (recording, notices) -> compute(source.signal(recording, used), source.name(), hidden, notices));
    }

    private Signal compute(Signal raw, String name, List<Span> hidden, Consumer<String> notices) {
        Chain chain = new Chain(raw, name, pipeline.electrodes(), hidden, context);
        Signal signal = chain.through(pipeline.steps(), pipeline.mendsStarts(), notices);
        if (pipeline.takesAsItIs(signal.rate())) {
            return signal;
        }
        notices.accept("Resampling features from " + Require.plain(signal.rate()) + " Hz to the model's "
                + Require.plain(pipeline.rate()) + " Hz.");
        return Resampled.to(pipeline.rate(), signal);
    }

    /** Warns of what a file says against the pipeline, cached or not, and tells whether the file can be read anywhere. */
    private boolean survey(Source source) {
        try (Recording recording = source.open()) {
            warnings.tell(recording.contents(), source);
            return recording.seeks();
        }
    }
}
