package org.neuroengine.speech.internal.model.search;

import java.util.Arrays;

/** Beginnings of sentences, as parallel arrays. Each is some finished words and a node of the lexicon. */
final class Prefixes {
    private static final int FIRST_CAPACITY = 64;

    int size;
    int[] histories = new int[FIRST_CAPACITY];
    int[] nodes = new int[FIRST_CAPACITY];

    /** The log-probability of the alignments that end in a blank, of those that end in the node's token, and of both. */
    double[] inBlank = new double[FIRST_CAPACITY];

    double[] inToken = new double[FIRST_CAPACITY];
    double[] totals = new double[FIRST_CAPACITY];

    /** The total, with what the language model makes of the finished words and hopes of the unfinished one. */
    double[] ranks = new double[FIRST_CAPACITY];

    /** {@code language} is the rank's share of the language model. Returns the new prefix's place. */
    int add(int history, int node, double blank, double token, double language) {
        if (size == nodes.length) {
            grow();
        }
        histories[size] = history;
        nodes[size] = node;
        inBlank[size] = blank;
        inToken[size] = token;
        totals[size] = LogSum.of(blank, token);
        ranks[size] = totals[size] + language;
        return size++;
    }

    /** Adds alignments that end in the token. */
    void join(int place, double token, double language) {
        inToken[place] = LogSum.of(inToken[place], token);
        totals[place] = LogSum.of(inBlank[place], inToken[place]);
        ranks[place] = totals[place] + language;
    }

    private void grow() {
        int capacity = 2 * size;
        histories = Arrays.copyOf(histories, capacity);
        nodes = Arrays.copyOf(nodes, capacity);
        inBlank = Arrays.copyOf(inBlank, capacity);
        inToken = Arrays.copyOf(inToken, capacity);
        totals = Arrays.copyOf(totals, capacity);
        ranks = Arrays.copyOf(ranks, capacity);
    }

    /** The first of those with the highest rank. */
    int best() {
        int best = 0;
        for (int i = 1; i < size; i++) {
            if (ranks[i] > ranks[best]) {
                best = i;
            }
        }
        return best;
    }

    /** Keeps, in their order, those above a rank and the first {@code ties} that have just that rank. */
    void keepAbove(double rank, int ties) {
        int kept = 0;
        int tied = 0;
        for (int i = 0; i < size; i++) {
            if (ranks[i] > rank || (ranks[i] == rank && tied++ < ties)) {
                histories[kept] = histories[i];
                nodes[kept] = nodes[i];
                inBlank[kept] = inBlank[i];
                inToken[kept] = inToken[i];
                totals[kept] = totals[i];
                ranks[kept++] = ranks[i];
            }
        }
        size = kept;
    }
}
