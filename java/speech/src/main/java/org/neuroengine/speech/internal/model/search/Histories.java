package org.neuroengine.speech.internal.model.search;

import java.util.Arrays;
import java.util.List;
import org.neuroengine.speech.internal.model.language.Language;
import org.neuroengine.speech.internal.model.language.Lexicon;
import org.neuroengine.speech.internal.model.language.NGrams;
import org.neuroengine.speech.internal.recipe.Recipe;

/** The sequences of finished words that a search has met, as a tree in arrays. Each has one number, and a larger one than its parent. */
final class Histories {
    static final int EMPTY = 0;

    private static final int FIRST_CAPACITY = 256;

    private final NGrams model;
    private final Lexicon lexicon;
    private final Recipe.Decoding settings;
    private final int stateSize;
    private final Places longer = new Places(); // by parent and word
    private int[] parents = new int[FIRST_CAPACITY];
    private int[] words = new int[FIRST_CAPACITY];
    private int[] renumbered = new int[FIRST_CAPACITY];
    private double[] scores = new double[FIRST_CAPACITY];
    private long[] stateNames = new long[FIRST_CAPACITY];
    private int[] states;
    private int size; // always below the capacity, so that there is room to try a word
    private int sweepAt;

    Histories(Language language, Recipe.Decoding settings) {
        model = language.model();
        lexicon = language.lexicon();
        this.settings = settings;
        stateSize = model.stateSize();
        states = new int[FIRST_CAPACITY * stateSize];
        model.start(states, EMPTY);
        stateNames[EMPTY] = model.name(states, EMPTY);
    }

    /** Forgets all but the empty one. */
    void clear() {
        size = 1;
        sweepAt = FIRST_CAPACITY;
        longer.clear();
    }

    /** What the language model and the word bonus make of it. */
    double score(int history) {
        return scores[history];
    }

    /** Histories that share it give every continuation the same score. */
    long stateName(int history) {
        return stateNames[history];
    }

    /** The score that it would have with one more word. */
    double scoreWith(int history, int word) {
        return scores[history] + weighed(history, lexicon.modelId(word)) + settings.wordBonus();
    }

    double scoreAsSentence(int history) {
        return scores[history] + settings.lmWeight() * model.finish(states, history * stateSize, size * stateSize);
    }

    /** Leaves the state after the word where the next history's belongs. */
    private double weighed(int history, int modelId) {
        return settings.lmWeight() * model.advance(states, history * stateSize, modelId, size * stateSize);
    }

    /** {@link Places#ABSENT} unless {@link #extend} has made it. */
    int find(int history, int word) {
        return longer.get(Places.key(history, word));
    }

    int extend(int history, int word) {
        int known = find(history, word);
        if (known != Places.ABSENT) {
            return known;
        }
        parents[size] = history;
        words[size] = word;
        scores[size] = scoreWith(history, word);
        stateNames[size] = model.name(states, size * stateSize);
        longer.put(Places.key(history, word), size);
        if (++size == parents.length) {
            grow();
        }
        return size - 1;
    }

    private void grow() {
        int capacity = 2 * size;
        parents = Arrays.copyOf(parents, capacity);
        words = Arrays.copyOf(words, capacity);
        scores = Arrays.copyOf(scores, capacity);
        stateNames = Arrays.copyOf(stateNames, capacity);
        states = Arrays.copyOf(states, capacity * stateSize);
        renumbered = new int[capacity];
    }

    /** Now and then forgets those that no prefix needs, and renumbers the rest. So memory does not grow with time. */
    void sweep(Prefixes beam) {
        if (size < sweepAt) {
            return;
        }
        Arrays.fill(renumbered, 1, size, Places.ABSENT);
        for (int i = 0; i < beam.size; i++) {
            for (int needed = beam.histories[i]; renumbered[needed] == Places.ABSENT; needed = parents[needed]) {
                renumbered[needed] = needed;
            }
        }
        longer.clear();
        int kept = 1;
        for (int old = 1; old < size; old++) {
            if (renumbered[old] != Places.ABSENT) {
                move(old, kept++);
            }
        }
        size = kept;
        sweepAt = 2 * kept + 8 * settings.beamWidth();
        for (int i = 0; i < beam.size; i++) {
            beam.histories[i] = renumbered[beam.histories[i]];
        }
    }

    private void move(int from, int to) {
        renumbered[from] = to;
        parents[to] = renumbered[parents[from]];
        words[to] = words[from];
        scores[to] = scores[from];
        stateNames[to] = stateNames[from];
        System.arraycopy(states, from * stateSize, states, to * stateSize, stateSize);
        longer.put(Places.key(parents[to], words[to]), to);
    }

    int length(int history) {
        int length = 0;
        for (int at = history; at != EMPTY; at = parents[at]) {
            length++;
        }
        return length;
    }

    List<String> text(int history) {
        String[] text = new String[length(history)];
        int at = history;
        for (int i = text.length - 1; i >= 0; i--) {
            text[i] = lexicon.text(words[at]);
            at = parents[at];
        }
        return List.of(text);
    }
}
