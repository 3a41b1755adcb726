package org.neuroengine.speech.internal.model.search;

import java.util.ArrayList;
import java.util.List;
import org.neuroengine.speech.internal.model.language.Language;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.recipe.Recipe;

/** A search that knows when its sentence is over: after a pause, or at the most words. For one thread. */
public final class SentenceSearch {
    private static final double EVEN = Math.log(0.5);

    private final PrefixSearch search;
    private final int pauseFrames;
    private final int maxWords;
    private int quiet;
    private boolean spoken;

    public SentenceSearch(Language language, Recipe.Decoding settings, int pauseFrames) {
        search = new PrefixSearch(language, settings);
        this.pauseFrames = pauseFrames;
        maxWords = settings.maxWords();
    }

    /** Takes the log-probability of each token, and returns whether the sentence is over. */
    public boolean advance(float[] scores) {
        search.advance(scores);
        boolean blank = scores[Spelling.BLANK] > EVEN;
        spoken |= !blank;
        quiet = blank && spoken ? quiet + 1 : 0;
        return quiet >= pauseFrames || (!blank && search.partialLength() >= maxWords);
    }

    public List<String> partial() {
        return search.partial();
    }

    /** Ends the sentence here, and starts the next from nothing. */
    public List<Guess> finish() {
        quiet = 0;
        spoken = false;
        return search.finish();
    }

    /** The sentences of one trial as one. Only the last has several guesses. */
    public static List<Guess> joined(List<List<Guess>> sentences) {
        int last = sentences.size() - 1;
        if (last > 0 && sentences.get(last).get(0).words().isEmpty()) {
            last--;
        }
        List<String> earlier = new ArrayList<>();
        double score = 0;
        for (List<Guess> sentence : sentences.subList(0, last)) {
            earlier.addAll(sentence.get(0).words());
            score += sentence.get(0).score();
        }
        List<Guess> guesses = new ArrayList<>();
        for (Guess ending : sentences.get(last)) {
            List<String> words = new ArrayList<>(earlier);
            words.addAll(ending.words());
            guesses.add(new Guess(words, ending.score() + score));
        }
        return guesses;
    }
}
