package org.neuroengine.speech.internal.model.language;

import java.util.List;

/**
 * A trie of the words that a search may give, by their tokens. Its nodes are numbered level by level, so the children
 * of one lie together. The words have the language model's numbers, and those that it lacks come after them.
 */
public final class Lexicon {
    public static final int ROOT = 0;

    private final WordList modelled;
    private final WordList others;
    private final int unknown;
    private final Column tokens;
    private final Column parents;
    private final Column promises;
    private final Column children;
    private final Column endings;
    private final Column words;
    private final Column counts;

    /** From the columns of {@link LexiconCompiler}. */
    Lexicon(List<Column> columns, NGrams model) {
        modelled = model.words();
        unknown = model.unknown();
        others = new WordList(columns);
        List<Column> own = columns.subList(WordList.COLUMNS, columns.size());
        tokens = own.get(0);
        parents = own.get(1);
        promises = own.get(2);
        children = own.get(3);
        endings = own.get(4);
        words = own.get(5);
        counts = own.get(6);
    }

    public int nodes() {
        return tokens.size();
    }

    /** The token that leads to a node; for the root, the gap. */
    public int token(int node) {
        return tokens.get(node);
    }

    public int parent(int node) {
        return parents.get(node);
    }

    /** The best unigram log-probability below a node, by which unfinished words are compared with finished ones. It is 0 at the root. */
    public double promise(int node) {
        return promises.getFloat(node);
    }

    /** A node's children run from here to the next node's first. */
    public int firstChild(int node) {
        return children.get(node);
    }

    /** An ending is a word that ends at a node. A node's run from here to the next node's first. */
    public int firstEnding(int node) {
        return endings.get(node);
    }

    public int word(int ending) {
        return words.get(ending);
    }

    /** What the language model takes a word for. */
    public int modelId(int word) {
        return word < modelled.size() ? word : unknown;
    }

    public String text(int word) {
        return word < modelled.size() ? modelled.word(word) : others.word(word - modelled.size());
    }

    /** The most ways that there are to say one word. */
    public int mostPronunciations() {
        return counts.get(0);
    }

    /** How many words were left out because they have no pronunciation or need a token that the network lacks. */
    int leftOut() {
        return counts.get(1);
    }
}
