package org.neuroengine.speech.internal.model.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neuroengine.speech.internal.model.language.Language;
import org.neuroengine.speech.internal.model.language.Lexicon;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.recipe.Recipe;

/**
 * Beam search over the words of one sentence, a frame at a time. It sums over the alignments of each prefix. Once its
 * arrays have grown to fit, a frame allocates nothing. For one thread.
 *
 * <p>The prefixes that stay as they are give a floor, below which nothing can enter the beam. Most continuations are
 * seen to lie below it before the language model is asked, which saves the time and changes no result.
 */
public final class PrefixSearch {
    private final Lexicon lexicon;
    private final Recipe.Decoding settings;
    private final Histories histories;
    private final Pruning pruning;

    /** The most that ending a word can add to a rank, with all its pronunciations together. */
    private final double wordCeiling;

    /** Where each prefix of the beam is in {@link #next}, and each that has just ended a word. */
    private final Places places = new Places();

    private Prefixes beam = new Prefixes();
    private Prefixes next = new Prefixes();

    public PrefixSearch(Language language, Recipe.Decoding settings) {
        lexicon = language.lexicon();
        this.settings = settings;
        histories = new Histories(language, settings);
        pruning = new Pruning(settings, histories, lexicon.nodes());
        wordCeiling = settings.lmWeight() * language.model().ceiling()
                + settings.wordBonus()
                + Math.log(lexicon.mostPronunciations());
        restart();
    }

    private void restart() {
        histories.clear();
        beam.size = 0;
        beam.add(Histories.EMPTY, Lexicon.ROOT, 0, LogSum.NEVER, 0);
    }

    /** Takes the log-probability of each token, which must be finite for the blank. */
    public void advance(float[] scores) {
        histories.sweep(beam);
        places.clear();
        for (int i = 0; i < beam.size; i++) {
            places.put(Places.key(beam.histories[i], beam.nodes[i]), i);
        }
        next.size = 0;
        stay(scores);
        double floor = floor();
        endWords(scores[Spelling.GAP], floor);
        spellOn(scores, floor);
        pruning.prune(next, floor);
        Prefixes last = beam;
        beam = next;
        next = last;
    }

    /** Each prefix takes a blank, repeats its token, or is reached from its parent in the lexicon. */
    private void stay(float[] scores) {
        for (int i = 0; i < beam.size; i++) {
            int history = beam.histories[i];
            int node = beam.nodes[i];
            int token = lexicon.token(node);
            int parent = node == Lexicon.ROOT ? Places.ABSENT : places.get(Places.key(history, lexicon.parent(node)));
            double before =
                    parent == Places.ABSENT ? beam.inToken[i] : LogSum.of(beam.inToken[i], ready(parent, token));
            double blank = beam.totals[i] + scores[Spelling.BLANK] - settings.blankPenalty();
            next.add(history, node, blank, before + scores[token], language(history, node));
        }
    }

    /** Of the alignments of a prefix that a token would lengthen. The same token twice needs a blank between. */
    private double ready(int prefix, int token) {
        return lexicon.token(beam.nodes[prefix]) == token ? beam.inBlank[prefix] : beam.totals[prefix];
    }

    private double language(int history, int node) {
        return histories.score(history) + settings.lmWeight() * lexicon.promise(node);
    }

    private double floor() {
        double best = next.ranks[0];
        double worst = best;
        for (int i = 1; i < next.size; i++) {
            best = next.ranks[i] > best ? next.ranks[i] : best;
            worst = next.ranks[i] < worst ? next.ranks[i] : worst;
        }
        return next.size < settings.beamWidth() ? best - Pruning.MARGIN : Math.max(worst, best - Pruning.MARGIN);
    }

    /** A gap ends a word. A prefix that has no chance by itself only adds to what others have reached. */
    private void endWords(double gap, double floor) {
        for (int i = 0; i < beam.size; i++) {
            if (hasChance(i, gap, floor)) {
                int end = lexicon.firstEnding(beam.nodes[i] + 1);
                for (int ending = lexicon.firstEnding(beam.nodes[i]); ending < end; ending++) {
                    reachRoot(histories.extend(beam.histories[i], lexicon.word(ending)), beam.totals[i] + gap);
                }
            }
        }
        for (int i = 0; i < beam.size; i++) {
            if (!hasChance(i, gap, floor)) {
                int end = lexicon.firstEnding(beam.nodes[i] + 1);
                for (int ending = lexicon.firstEnding(beam.nodes[i]); ending < end; ending++) {
                    joinRoot(histories.find(beam.histories[i], lexicon.word(ending)), beam.totals[i] + gap);
                }
            }
        }
    }

    private boolean hasChance(int prefix, double gap, double floor) {
        return beam.totals[prefix] + gap + histories.score(beam.histories[prefix]) + wordCeiling >= floor;
    }

    private void reachRoot(int history, double alignments) {
        if (!joinRoot(history, alignments)) {
            int place = next.add(history, Lexicon.ROOT, LogSum.NEVER, alignments, histories.score(history));
            places.put(Places.key(history, Lexicon.ROOT), place);
        }
    }

    /** Returns whether there was such a prefix. */
    private boolean joinRoot(int history, double alignments) {
        int place = history == Places.ABSENT ? Places.ABSENT : places.get(Places.key(history, Lexicon.ROOT));
        if (place != Places.ABSENT) {
            next.join(place, alignments, histories.score(history));
        }
        return place != Places.ABSENT;
    }

    /** A token leads to a prefix that the beam lacks. No node promises more than its parent. */
    private void spellOn(float[] scores, double floor) {
        double likeliest = LogSum.NEVER;
        for (int token = Spelling.GAP + 1; token < scores.length; token++) {
            likeliest = Math.max(likeliest, scores[token]);
        }
        for (int i = 0; i < beam.size; i++) {
            if (beam.ranks[i] + likeliest >= floor) {
                addChildren(i, scores, floor);
            }
        }
    }

    private void addChildren(int prefix, float[] scores, double floor) {
        int history = beam.histories[prefix];
        int node = beam.nodes[prefix];
        double needed = floor - beam.ranks[prefix];
        int end = lexicon.firstChild(node + 1);
        for (int child = lexicon.firstChild(node); child < end; child++) {
            int token = lexicon.token(child);
            if (scores[token] < needed) {
                continue;
            }
            double alignments = ready(prefix, token) + scores[token];
            double language = language(history, child);
            if (alignments + language >= floor && places.get(Places.key(history, child)) == Places.ABSENT) {
                next.add(history, child, LogSum.NEVER, alignments, language);
            }
        }
    }

    /** The best prefix's finished words, and its last if that is a word as it stands. */
    public List<String> partial() {
        int best = beam.best();
        int history = beam.histories[best];
        int likeliest = history;
        int end = lexicon.firstEnding(beam.nodes[best] + 1);
        for (int ending = lexicon.firstEnding(beam.nodes[best]); ending < end; ending++) {
            int longer = histories.extend(history, lexicon.word(ending));
            if (likeliest == history || histories.score(longer) > histories.score(likeliest)) {
                likeliest = longer;
            }
        }
        return histories.text(likeliest);
    }

    /** The size of {@link #partial}. */
    public int partialLength() {
        int best = beam.best();
        int node = beam.nodes[best];
        boolean isWord = lexicon.firstEnding(node) < lexicon.firstEnding(node + 1);
        return histories.length(beam.histories[best]) + (isWord ? 1 : 0);
    }

    /**
     * The sentences that could end here, the best first. If every prefix is in the middle of a word, the best one's
     * finished words. The search then starts again.
     */
    public List<Guess> finish() {
        Map<Integer, Double> ended = new LinkedHashMap<>();
        for (int i = 0; i < beam.size; i++) {
            int end = lexicon.firstEnding(beam.nodes[i] + 1);
            for (int ending = lexicon.firstEnding(beam.nodes[i]); ending < end; ending++) {
                ended.merge(histories.extend(beam.histories[i], lexicon.word(ending)), beam.totals[i], LogSum::of);
            }
            if (beam.nodes[i] == Lexicon.ROOT && beam.histories[i] == Histories.EMPTY) {
                ended.put(Histories.EMPTY, beam.totals[i]);
            }
        }
        if (ended.isEmpty()) {
            ended.put(beam.histories[beam.best()], beam.totals[beam.best()]);
        }
        ended.replaceAll((history, alignments) -> alignments + histories.scoreAsSentence(history));
        List<Map.Entry<Integer, Double>> ranked = new ArrayList<>(ended.entrySet());
        ranked.sort(Map.Entry.comparingByValue(Comparator.reverseOrder()));
        List<Guess> guesses = new ArrayList<>();
        for (Map.Entry<Integer, Double> sentence : ranked.subList(0, Math.min(ranked.size(), settings.best()))) {
            guesses.add(new Guess(histories.text(sentence.getKey()), sentence.getValue()));
        }
        restart();
        return guesses;
    }
}
