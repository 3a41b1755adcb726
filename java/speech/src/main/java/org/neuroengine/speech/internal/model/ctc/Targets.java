package org.neuroengine.speech.internal.model.ctc;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Ctc;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Input;

/** What a network should emit for a trial: the data set's own phonemes, or else a lexicon's, or else letters. */
record Targets(Spelling spelling) {
    /**
     * For some training trials. Their words can be decoded as the lexicon has them, and as the data set says them.
     *
     * @param inherited the tokens of a model that this one starts from, which keep their numbers
     */
    static Targets of(List<Trial> trials, @Nullable String lexicon, List<String> inherited, Context context) {
        Map<String, List<String>> pronunciations =
                new TreeMap<>(lexicon == null ? Map.of() : Spelling.readLexicon(Path.of(lexicon)));
        Set<String> given = new TreeSet<>();
        for (Trial trial : trials) {
            given.addAll(trial.targets());
            addPronunciations(trial, pronunciations);
        }
        Set<String> tokens = new LinkedHashSet<>(inherited);
        tokens.addAll(Spelling.of(trials.stream().flatMap(trial -> trial.words().stream()), pronunciations)
                .tokens());
        if (!given.isEmpty() && pronunciations.isEmpty()) {
            context.notice(
                    "The data set's phonemes do not divide into its words, so the targets are letters. To use the phonemes, set model.lexicon.");
        } else if (!given.isEmpty()) {
            context.notice("The targets are the data set's own phonemes.");
            tokens.addAll(given);
        }
        return new Targets(new Spelling(List.copyOf(tokens), pronunciations));
    }

    /** Nothing is learnt from a trial that has more or fewer words than runs of phonemes. */
    private static void addPronunciations(Trial trial, Map<String, List<String>> pronunciations) {
        List<String> words = trial.words();
        List<List<String>> sounds = byWord(trial);
        for (int i = 0; sounds.size() == words.size() && i < words.size(); i++) {
            Set<String> ways = new LinkedHashSet<>(pronunciations.getOrDefault(words.get(i), List.of()));
            ways.add(String.join(" ", sounds.get(i)));
            pronunciations.put(words.get(i), List.copyOf(ways));
        }
    }

    private static List<List<String>> byWord(Trial trial) {
        List<List<String>> words = new ArrayList<>();
        boolean ended = true;
        for (String unit : trial.targets()) {
            if (!unit.equals(Trial.WORD_END)) {
                if (ended) {
                    words.add(new ArrayList<>());
                }
                words.get(words.size() - 1).add(unit);
            }
            ended = unit.equals(Trial.WORD_END);
        }
        return words;
    }

    private boolean areGiven(Trial trial) {
        return !trial.targets().isEmpty() && !spelling.pronunciations().isEmpty();
    }

    /** With a gap between words, and none at either end. */
    List<String> units(Trial trial) {
        if (!areGiven(trial)) {
            return spelling.spell(trial.words());
        }
        List<String> units = new ArrayList<>();
        for (List<String> word : byWord(trial)) {
            if (!units.isEmpty()) {
                units.add(spelling.tokens().get(Spelling.GAP));
            }
            units.addAll(word);
        }
        return units;
    }

    /** How many of a trial's words have no phonemes to be scored by. */
    int missingWords(Trial trial) {
        return areGiven(trial)
                ? 0
                : (int) trial.words().stream()
                        .filter(word -> spelling.units(word).isEmpty())
                        .count();
    }

    /** A trial whose text cannot be spelt, or does not fit its frames, is refused, or left out if {@code skip} says so. */
    List<Sentence> examples(List<Trial> trials, List<Input> inputs, Framing framing, boolean skip, Context context) {
        List<Sentence> examples = new ArrayList<>();
        List<String> misfits = new ArrayList<>();
        for (int i = 0; i < trials.size(); i++) {
            Trial trial = trials.get(i);
            int[] tokens = spelling.encode(units(trial));
            String fault = fault(trial, tokens, framing.frames(inputs.get(i).length()));
            if (fault.isEmpty()) {
                examples.add(new Sentence(inputs.get(i), tokens, null, null));
            } else {
                misfits.add(trial.place() + ": " + fault);
            }
        }
        if (!misfits.isEmpty() && (!skip || misfits.size() > examples.size())) {
            String count = " In all, " + misfits.size() + " of " + trials.size() + " trials do not fit"
                    + (skip ? ", which is too many to leave out." : ".");
            throw new BadInputException("%s%s", misfits.get(0), misfits.size() > 1 ? count : "");
        }
        if (!misfits.isEmpty()) {
            context.notice("Left out %d of %d trials. The first is %s", misfits.size(), trials.size(), misfits.get(0));
        }
        return examples;
    }

    /** Empty if there is none. */
    private String fault(Trial trial, int[] tokens, int frames) {
        if (areGiven(trial) && IntStream.of(tokens).anyMatch(token -> token < 0)) {
            return "it has a phoneme that the model was not trained on.";
        }
        List<String> missing = trial.words().stream()
                .filter(word -> !areGiven(trial) && !canSpell(word))
                .toList();
        if (!missing.isEmpty()) {
            return "the lexicon cannot spell " + Names.list(missing) + ". Add it.";
        }
        int needed = Math.max(1, Ctc.framesNeeded(tokens));
        return needed <= frames
                ? ""
                : "its text needs " + needed + " frames, and the trial has " + frames
                        + ". Check its duration, or raise model.frame_rate.";
    }

    private boolean canSpell(String word) {
        int[] tokens = spelling.encode(spelling.spell(List.of(word)));
        return !spelling.units(word).isEmpty() && IntStream.of(tokens).allMatch(token -> token >= 0);
    }
}
