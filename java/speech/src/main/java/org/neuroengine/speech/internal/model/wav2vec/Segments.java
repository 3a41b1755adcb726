package org.neuroengine.speech.internal.model.wav2vec;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neuroengine.engine.Seeds;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Splitter;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.work.Context;

/** Cuts recordings into the segments that wav2vec learns from, and holds a tenth of them out. */
public final class Segments {
    /** The shortest that is worth scoring: ten frames. */
    static final int MIN_SAMPLES = Wav2Vec.FIELD + 9 * Wav2Vec.STRIDE;

    private Segments() {}

    /** Half of each held-out segment decides when to stop, and the other half gives the score. */
    public static Split split(List<Trial> trials, Recipe recipe, Context context) {
        List<Trial> wholes = trials(trials, recipe, context);
        double total =
                wholes.stream().mapToDouble(whole -> whole.span().duration()).sum();
        int longest = ((Wav2VecSettings) recipe.model()).segmentSamples();
        Split split = new Split(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Trial.bySubject(wholes).forEach((subject, own) -> {
            List<Trial> segments = new ArrayList<>();
            for (Trial whole : own) {
                double rate = rate(whole, recipe);
                segments.addAll(cut(
                        whole,
                        Math.min(longest / rate, Math.max(total / 10, 2.1 * MIN_SAMPLES / rate)),
                        2.0 * MIN_SAMPLES / rate));
            }
            if (segments.size() < 2) {
                throw new BadInputException(
                        "%s: pretraining needs two segments of %d samples, and the recordings are too short.",
                        own.get(0).place(), 2 * MIN_SAMPLES + 30);
            }
            Collections.shuffle(
                    segments, new Random(Seeds.derive(recipe.training().seed(), "segments")));
            int held = Math.max(1, Math.round(segments.size() / 10f));
            for (Trial segment : segments.subList(0, held)) {
                double middle = (segment.span().start() + segment.span().end()) / 2;
                split.validation().add(segment.over(new Span(segment.span().start(), middle)));
                // A search over settings must leave the second half unseen.
                split.test()
                        .add(
                                recipe.data().validation()
                                        ? split.validation()
                                                .get(split.validation().size() - 1)
                                        : segment.over(
                                                new Span(middle, segment.span().end())));
            }
            split.train().addAll(segments.subList(held, segments.size()));
        });
        return split;
    }

    private static double rate(Trial trial, Recipe recipe) {
        double asked = requireNonNullElse(recipe.pipeline().featureRate(), 0.0);
        return asked > 0 ? asked : trial.source().rate();
    }

    /** Whole recordings, pauses between sentences included, but none that a decoder is likely to be tested on. */
    private static List<Trial> trials(List<Trial> trials, Recipe recipe, Context context) {
        Set<Source> labelled = trials.stream()
                .filter(trial -> !trial.words().isEmpty())
                .map(Trial::source)
                .collect(Collectors.toSet());
        Map<Source, Trial> wholes = new LinkedHashMap<>();
        trials.forEach(trial -> wholes.putIfAbsent(trial.source(), Trial.whole(trial.source(), trial.session())));
        List<Trial> avoided = recipe.data().testBlocks().isEmpty()
                ? List.of()
                : Split.select(trials, recipe.data().testBlocks());
        if (avoided.isEmpty() && !labelled.isEmpty() && labelled.size() < wholes.size()) {
            context.notice(
                    "Pretraining on the %d recordings that have no transcripts.", wholes.size() - labelled.size());
            wholes.keySet().removeAll(labelled);
        } else if (avoided.isEmpty() && !labelled.isEmpty()) {
            avoided = new Splitter(recipe.data(), 0, context).split(trials).test();
            context.notice(
                    "Leaving out the %d trials that a decoder is tested on by default. --test-blocks names others.",
                    avoided.size());
        }
        List<Trial> held = avoided;
        Map<Source, List<Span>> territory =
                new Split(trials.stream().filter(trial -> !held.contains(trial)).toList(), held).testTerritory();
        return wholes.values().stream()
                .flatMap(whole -> whole.local().without(territory.getOrDefault(whole.source(), List.of())).stream()
                        .map(span -> whole.over(span.shifted(whole.span().start()))))
                .toList();
    }

    /** Into equal pieces of at most {@code seconds}; none if it is shorter than {@code least}. */
    static List<Trial> cut(Trial trial, double seconds, double least) {
        Span span = trial.span();
        int count = (int) Math.min(Math.ceil(span.duration() / seconds - 1e-9), Math.floor(span.duration() / least));
        return IntStream.range(0, count)
                .mapToObj(i -> trial.over(new Span(
                        span.start() + span.duration() * i / count, span.start() + span.duration() * (i + 1) / count)))
                .toList();
    }
}
