package org.neuroengine.speech.internal.model.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Builds the columns of a {@link Lexicon}. */
final class LexiconCompiler {
    private final Spelling spelling;
    private final NGrams model;
    private final List<Entry> entries = new ArrayList<>();
    private final List<String> others = new ArrayList<>();
    private int mostPronunciations = 1;
    private int leftOut;

    /** One way to say a word. */
    private record Entry(int[] tokens, int word, float promise) {}

    /** The sorted entries [from, to), which share the tokens that lead to a node. */
    private record Node(int from, int to, int parent) {}

    private LexiconCompiler(Spelling spelling, NGrams model) {
        this.spelling = spelling;
        this.model = model;
    }

    /** Of some different words and the model's. Words that sound alike stand in that order, which settles a tie. */
    static List<Spool> compile(List<String> known, Spelling spelling, NGrams model, Scratch scratch) {
        LexiconCompiler compiler = new LexiconCompiler(spelling, model);
        WordList modelled = model.words();
        BitSet added = new BitSet();
        for (String word : known) {
            int number = modelled.number(word);
            if (number < 0) {
                number = modelled.size() + compiler.others.size();
                compiler.others.add(word);
            }
            added.set(number);
            compiler.add(word, number, model.id(word));
        }
        for (int number = 0; number < modelled.size(); number++) {
            String word = modelled.word(number);
            if (!added.get(number) && !word.startsWith("<")) {
                compiler.add(word, number, number);
            }
        }
        return compiler.columns(scratch);
    }

    private void add(String word, int number, int modelId) {
        int before = entries.size();
        for (int[] tokens : spelling.ways(word)) {
            entries.add(new Entry(tokens, number, (float) Math.min(0, model.unigram(modelId))));
        }
        mostPronunciations = Math.max(mostPronunciations, entries.size() - before);
        leftOut += entries.size() == before ? 1 : 0;
    }

    private List<Spool> columns(Scratch scratch) {
        entries.sort((a, b) -> Arrays.compare(a.tokens(), b.tokens()));
        Spool tokens = scratch.spool();
        Spool parents = scratch.spool();
        Spool promises = scratch.spool();
        Spool children = scratch.spool();
        Spool endings = scratch.spool();
        Spool words = scratch.spool();
        int numbered = 1;
        List<Node> level = List.of(new Node(0, entries.size(), -1));
        for (int depth = 0; !level.isEmpty(); depth++) {
            List<Node> below = new ArrayList<>();
            for (Node node : level) {
                int number = (int) tokens.size();
                tokens.add(depth == 0 ? Spelling.GAP : entries.get(node.from()).tokens()[depth - 1]);
                parents.add(node.parent());
                promises.addFloat(depth == 0 ? 0 : promise(node));
                children.add(numbered + below.size());
                endings.add((int) words.size());
                int at = node.from();
                for (; at < node.to() && entries.get(at).tokens().length == depth; at++) {
                    words.add(entries.get(at).word());
                }
                branch(new Node(at, node.to(), number), depth, below);
            }
            numbered += below.size();
            level = below;
        }
        children.add(numbered);
        endings.add((int) words.size());
        Spool counts = scratch.spool();
        counts.add(mostPronunciations);
        counts.add(leftOut);
        List<Spool> columns = new ArrayList<>(WordList.compile(others, scratch));
        columns.addAll(List.of(tokens, parents, promises, children, endings, words, counts));
        return columns;
    }

    /** Divides entries by their token at a depth. */
    private void branch(Node longer, int depth, List<Node> below) {
        int from = longer.from();
        for (int to = from + 1; to <= longer.to(); to++) {
            if (to == longer.to()
                    || entries.get(to).tokens()[depth] != entries.get(from).tokens()[depth]) {
                below.add(new Node(from, to, longer.parent()));
                from = to;
            }
        }
    }

    private float promise(Node node) {
        float best = Float.NEGATIVE_INFINITY;
        for (int at = node.from(); at < node.to(); at++) {
            best = Math.max(best, entries.get(at).promise());
        }
        return best;
    }
}
