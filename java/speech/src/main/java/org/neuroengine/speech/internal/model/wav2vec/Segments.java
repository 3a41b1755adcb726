package org.neuroengine.speech.internal.model.wav2vec;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.neuroengine.engine.Seeds;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.work.Context;

/** Cuts recordings into the segments that wav2vec learns from, and holds a tenth of them out. */
final class Segments {
    private final Recipe recipe;
    private final Wav2VecSettings settings;
    private final Context context;
    private final Split split = new Split(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());

    private Segments(Recipe recipe, Context context) {
        this.recipe = recipe;
        this.context = context;
        settings = (Wav2VecSettings) recipe.model();
    }

    /** Half of each held-out segment decides when to stop, and the other half gives the score. */
    static Split split(List<Trial> trials, Recipe recipe, Context context) {
        List<Trial> stretches = Stretches.of(trials, recipe, context);
        double total = stretches.stream()
                .mapToDouble(stretch -> stretch.span().duration())
                .sum();
        Segments segments = new Segments(recipe, context);
        for (List<Trial> own : Trial.bySubject(stretches).values()) {
            segments.share(segments.cutAll(own, total / 10));
        }
        return segments.split;
    }

    /** The shortest piece that can be scored. Two frames are spare, because a span's ends are rounded to samples. */
    static double leastSeconds(Wav2VecSettings settings, TimeScale time) {
        int spare = settings.revision() == 1 ? 0 : 2;
        return time.samples(new Negatives(settings, time).leastFrames() + spare) / time.rate();
    }

    /** One subject's stretches, into segments of at most {@code tenth} seconds where that leaves each half enough to score. */
    private List<Trial> cutAll(List<Trial> stretches, double tenth) {
        List<Trial> segments = new ArrayList<>();
        double least = 0;
        for (Trial stretch : stretches) {
            double rate = rate(stretch);
            double longest = settings.longestSegment(rate);
            least = leastSeconds(settings, TimeScale.of(settings, rate));
            if (longest < 2 * least) {
                context.notice(
                        "Segments are %.2f s or more, and not %.2f s, so that half of one holds %d negatives that its contexts have not read.",
                        2 * least, longest, settings.negatives());
            }
            // A hair over twice the least, so that no half falls short of it by rounding.
            double margin = settings.revision() == 1 ? 0 : 1e-6;
            segments.addAll(cut(stretch, Math.min(longest, Math.max(tenth, 2.1 * least)), 2 * least + margin));
        }
        if (segments.size() < 2) {
            throw new BadInputException(
                    "%s: pretraining needs two segments of %.2f s, and the recordings are too short.",
                    stretches.get(0).place(), 2 * least);
        }
        return segments;
    }

    private void share(List<Trial> segments) {
        Collections.shuffle(segments, new Random(Seeds.derive(recipe.training().seed(), "segments")));
        int held = Math.max(1, Math.round(segments.size() / 10f));
        for (Trial segment : segments.subList(0, held)) {
            Span span = segment.span();
            double middle = (span.start() + span.end()) / 2;
            Trial firstHalf = segment.over(new Span(span.start(), middle));
            split.validation().add(firstHalf);
            // A search over settings must leave the second half unseen.
            split.test().add(recipe.data().validation() ? firstHalf : segment.over(new Span(middle, span.end())));
        }
        split.train().addAll(segments.subList(held, segments.size()));
    }

    private double rate(Trial trial) {
        double asked = requireNonNullElse(recipe.pipeline().featureRate(), 0.0);
        return asked > 0 ? asked : trial.source().rate();
    }

    /** By source, all that is in no training segment. That takes in a decoder's test trials, which must inform no z-score. */
    static Map<Source, List<Span>> outside(Split split) {
        Map<Source, List<Span>> outside = new LinkedHashMap<>();
        for (Map.Entry<Source, List<Span>> own : Split.spans(split.train()).entrySet()) {
            Source source = own.getKey();
            outside.put(source, source.local(source.extent()).without(own.getValue()));
        }
        return outside;
    }

    /** Into equal pieces of at most {@code seconds}, unless they would be shorter than {@code least}; none if it is. */
    static List<Trial> cut(Trial trial, double seconds, double least) {
        Span span = trial.span();
        int count = (int) Math.min(Math.ceil(span.duration() / seconds - 1e-9), Math.floor(span.duration() / least));
        List<Trial> pieces = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double start = span.start() + span.duration() * i / count;
            pieces.add(trial.over(new Span(start, span.start() + span.duration() * (i + 1) / count)));
        }
        return pieces;
    }
}
