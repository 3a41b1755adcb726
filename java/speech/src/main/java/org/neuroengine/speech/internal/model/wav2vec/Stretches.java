package org.neuroengine.speech.internal.model.wav2vec;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Splitter;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.work.Context;

/** What wav2vec learns from: whole recordings, pauses between sentences included, but nothing that a decoder is likely to be tested on. */
final class Stretches {
    private Stretches() {}

    /** Of each subject, the recordings without transcripts, or all if there are none; and never a test block. */
    static List<Trial> of(List<Trial> trials, Recipe recipe, Context context) {
        List<String> testBlocks = recipe.data().testBlocks();
        Set<Trial> avoided = new HashSet<>(testBlocks.isEmpty() ? List.of() : Split.select(trials, testBlocks));
        boolean firstRevision = ((Wav2VecSettings) recipe.model()).revision() == 1;
        List<Trial> stretches = new ArrayList<>();
        for (List<Trial> own :
                firstRevision ? List.of(trials) : Trial.bySubject(trials).values()) {
            List<Trial> unlabelled = untranscribed(own);
            boolean labelled = unlabelled.size() < own.size();
            if (labelled && !avoided.containsAll(unlabelled) && (!firstRevision || avoided.isEmpty())) {
                List<Trial> chosen = around(unlabelled, avoided);
                context.notice(
                        "Pretraining on the %d recordings that have no transcripts.",
                        Trial.bySource(chosen).size());
                stretches.addAll(chosen);
            } else if (labelled && avoided.isEmpty()) {
                List<Trial> test =
                        new Splitter(recipe.data(), 0, context).split(own).test();
                context.notice(
                        "Leaving out the %d trials that a decoder is tested on by default. --test-blocks names others.",
                        test.size());
                stretches.addAll(around(own, new HashSet<>(test)));
            } else {
                stretches.addAll(around(own, avoided));
            }
        }
        if (stretches.isEmpty()) {
            throw new BadInputException("--test-blocks: nothing is left to pretrain on once these are held out.");
        }
        return stretches;
    }

    /** The trials of the sources in which no trial has words. */
    static List<Trial> untranscribed(List<Trial> trials) {
        Set<Source> transcribed = new HashSet<>();
        for (Trial trial : trials) {
            if (!trial.words().isEmpty()) {
                transcribed.add(trial.source());
            }
        }
        return trials.stream()
                .filter(trial -> !transcribed.contains(trial.source()))
                .toList();
    }

    /** The whole sources of some trials, less the time that is nearest to those that are avoided. */
    private static List<Trial> around(List<Trial> trials, Set<Trial> avoided) {
        Split parted = new Split(new ArrayList<>(), new ArrayList<>());
        Map<Source, Trial> wholes = new LinkedHashMap<>();
        for (Trial trial : trials) {
            (avoided.contains(trial) ? parted.test() : parted.train()).add(trial);
            wholes.putIfAbsent(trial.source(), Trial.whole(trial.source(), trial.session()));
        }
        Map<Source, List<Span>> territory = parted.testTerritory();
        List<Trial> stretches = new ArrayList<>();
        for (Trial whole : wholes.values()) {
            for (Span span : whole.local().without(territory.getOrDefault(whole.source(), List.of()))) {
                stretches.add(whole.over(span.shifted(whole.span().start())));
            }
        }
        return stretches;
    }
}
