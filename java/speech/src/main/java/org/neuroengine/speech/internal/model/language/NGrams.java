package org.neuroengine.speech.internal.model.language;

import java.util.Arrays;
import java.util.List;

/**
 * A back-off n-gram model, as a trie in columns: 16 bytes for an n-gram, and 8 for one of the highest order.
 * Log-probabilities are in nats. Many threads may use it.
 *
 * <p>A <em>state</em> is what the model remembers of a sentence: {@link #stateSize} integers in an array of the
 * caller's. The one at k is the number of the n-gram of the last k + 1 words, or -1 if that cannot matter any more.
 */
public final class NGrams {
    public static final String START = "<s>";
    public static final String END = "</s>";

    /** The log-probability of a word that the model has never heard of. */
    static final double UNSEEN = -20;

    private static final int LEVEL_COLUMNS = 4;

    private final WordList words;
    private final Level[] levels;
    private final int unknown;
    private final int end;
    private final double ceiling;

    /**
     * The n-grams of one length, sorted by their words.
     *
     * @param words the last word of each
     * @param probabilities NaN for one that only leads to others
     * @param children where those that continue each begin in the next level, and then that level's size
     */
    private record Level(Column words, Column probabilities, Column backOffs, Column children) {}

    /** The columns are the words', each level's, and one with the ceiling. */
    NGrams(List<Column> columns) {
        words = new WordList(columns);
        levels = new Level[(columns.size() - WordList.COLUMNS) / LEVEL_COLUMNS];
        for (int i = 0; i < levels.length; i++) {
            List<Column> own = columns.subList(WordList.COLUMNS + LEVEL_COLUMNS * i, columns.size());
            levels[i] = new Level(own.get(0), own.get(1), own.get(2), own.get(3));
        }
        ceiling = columns.get(columns.size() - 1).getFloat(0);
        unknown = words.number("<unk>");
        end = words.number(END);
    }

    WordList words() {
        return words;
    }

    /** That of {@code <unk>}, or else -1, for a word that it lacks. */
    public int id(String word) {
        int number = words.number(word);
        return number < 0 ? unknown : number;
    }

    /** What {@link #id} gives for a word that it lacks. */
    int unknown() {
        return unknown;
    }

    /** No word is likelier than this in any state. It is above 0 where back-off weights are. */
    public double ceiling() {
        return ceiling;
    }

    public int stateSize() {
        return levels.length - 1;
    }

    /** Writes the state in which a sentence begins. */
    public void start(int[] states, int at) {
        Arrays.fill(states, at, at + stateSize(), -1);
        advance(states, at, words.number(START), at);
    }

    /** As {@link #advance}, for the end of the sentence. That costs nothing in a model without a marker for it. */
    public double finish(int[] states, int from, int to) {
        return end < 0 ? 0 : advance(states, from, end, to);
    }

    /** The log-probability of a word with no context. */
    double unigram(int word) {
        float probability = word < 0 ? Float.NaN : levels[0].probabilities.getFloat(word);
        return Float.isNaN(probability) ? UNSEEN : probability;
    }

    /**
     * The log-probability of a word in the state at {@code from}: that of the longest n-gram that the model has, and
     * the back-off weight of each longer context. The state after the word is written at {@code to}, which may be the same.
     */
    public double advance(int[] states, int from, int word, int to) {
        double score = unigram(word);
        int gram = word;
        for (int k = 0; k < stateSize(); k++) {
            int context = states[from + k];
            states[to + k] = matters(k, gram) ? gram : -1;
            gram = -1;
            if (context >= 0) {
                Column children = levels[k].children;
                gram = levels[k + 1].words.find(word, children.get(context), children.get(context + 1));
                float probability = gram < 0 ? Float.NaN : levels[k + 1].probabilities.getFloat(gram);
                score = Float.isNaN(probability) ? score + levels[k].backOffs.getFloat(context) : probability;
            }
        }
        return score;
    }

    /** Whether an n-gram, as a context, changes the probability of any word. */
    private boolean matters(int k, int gram) {
        Level level = levels[k];
        return gram >= 0
                && (level.backOffs.getFloat(gram) != 0 || level.children.get(gram) < level.children.get(gram + 1));
    }

    /** A number from 0 that two states share only if they are equal. The longest n-gram of a state decides the others. */
    public long name(int[] states, int at) {
        long name = 0;
        long shorter = 1;
        for (int k = 0; k < stateSize(); k++) {
            if (states[at + k] >= 0) {
                name = shorter + states[at + k];
            }
            shorter += levels[k].words.size();
        }
        return name;
    }

    /** Of a whole sentence, with its end. */
    public double logProbability(List<String> sentence) {
        int[] state = new int[stateSize()];
        start(state, 0);
        double score = 0;
        for (String word : sentence) {
            score += advance(state, 0, id(word), 0);
        }
        return score + finish(state, 0, 0);
    }
}
