package org.neuroengine.speech.internal.model.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns n-grams, given in any order, into the columns of {@link NGrams}. Once they are sorted, each stands just before
 * those that continue it, so every column is written from start to end. Only the words stay in the heap.
 */
final class NGramCompiler {
    /** The values of a run that is sorted in the heap: 8 MB. */
    private static final int RUN_VALUES = 1 << 21;

    private final int order;
    private final Scratch scratch;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> words = new ArrayList<>();
    private final RowSorter sorter;

    /** Each word's number plus one, zeros up to the order, and the bits of the log-probability and the back-off weight. */
    private final int[] row;

    /** No n-gram may be longer than {@code order}. */
    NGramCompiler(int order, Scratch scratch) {
        this.order = order;
        this.scratch = scratch;
        row = new int[order + 2];
        sorter = new RowSorter(order, row.length, RUN_VALUES / row.length, scratch.spool());
    }

    /** In nats. Of two n-grams that are the same once their words are normalised, the likelier stays. */
    void add(List<String> gram, double logProbability, double backOff) {
        Arrays.fill(row, 0);
        for (int i = 0; i < gram.size(); i++) {
            row[i] = number(gram.get(i)) + 1;
        }
        row[order] = Float.floatToRawIntBits((float) logProbability);
        row[order + 1] = Float.floatToRawIntBits((float) backOff);
        sorter.add(row);
    }

    boolean has(String word) {
        return numbers.containsKey(word);
    }

    /** A new word gets a unigram without a probability, which its real one displaces. So the unigram numbered n is that of word n. */
    private int number(String word) {
        Integer known = numbers.get(word);
        if (known != null) {
            return known;
        }
        numbers.put(word, words.size());
        words.add(word);
        int[] unigram = new int[row.length];
        unigram[0] = words.size();
        unigram[order] = Float.floatToRawIntBits(Float.NaN);
        sorter.add(unigram);
        return words.size() - 1;
    }

    List<Spool> finish() {
        Trie trie = new Trie();
        sorter.drain(trie::add);
        trie.climbTo(0);
        List<Spool> columns = new ArrayList<>(WordList.compile(words, scratch));
        double ceiling =
                trie.levels.stream().mapToDouble(level -> level.likeliest).max().orElseThrow();
        for (int depth = 0; depth < order; depth++) {
            Level level = trie.levels.get(depth);
            if (depth + 1 < order) {
                level.children.add(trie.levels.get(depth + 1).size());
                ceiling += level.largestBackOff;
            }
            columns.addAll(List.of(level.words, level.probabilities, level.backOffs, level.children));
        }
        Spool bound = scratch.spool();
        bound.addFloat(Math.nextUp((float) ceiling));
        columns.add(bound);
        return columns;
    }

    /** The n-grams of one length. The last one is held back while a likelier twin may follow. */
    private final class Level {
        private final Spool words = scratch.spool();
        private final Spool probabilities = scratch.spool();
        private final Spool backOffs = scratch.spool();
        private final Spool children = scratch.spool();
        private double likeliest = NGrams.UNSEEN;
        private double largestBackOff;
        private int word;
        private float probability;
        private float backOff;

        int size() {
            return Math.toIntExact(words.size());
        }
    }

    private final class Trie {
        private final List<Level> levels = new ArrayList<>();

        /** How many levels hold an n-gram back: the length of the last row. */
        private int open;

        Trie() {
            while (levels.size() < order) {
                levels.add(new Level());
            }
        }

        void add(int[] sorted) {
            int shared = 0;
            while (shared < open && levels.get(shared).word == sorted[shared] - 1) {
                shared++;
            }
            climbTo(shared);
            while (open < order && sorted[open] != 0) {
                descend(sorted[open] - 1);
            }
            Level last = levels.get(open - 1);
            float probability = Float.intBitsToFloat(sorted[order]);
            if (Float.isNaN(last.probability) || probability > last.probability) {
                last.probability = probability;
                last.backOff = Float.intBitsToFloat(sorted[order + 1]);
            }
        }

        /** A context that the model does not list by itself keeps NaN for its probability. */
        private void descend(int word) {
            Level level = levels.get(open++);
            level.word = word;
            level.probability = Float.NaN;
            level.backOff = 0;
            level.words.add(word);
            if (open < order) {
                level.children.add(levels.get(open).size());
            }
        }

        void climbTo(int length) {
            for (; open > length; open--) {
                Level level = levels.get(open - 1);
                level.probabilities.addFloat(level.probability);
                if (level.probability > level.likeliest) {
                    level.likeliest = level.probability;
                }
                if (open < order) {
                    level.backOffs.addFloat(level.backOff);
                    level.largestBackOff = Math.max(level.largestBackOff, level.backOff);
                }
            }
        }
    }
}
