package org.neuroengine.speech.internal.model.ctc;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.speech.internal.model.language.NGrams;
import org.neuroengine.speech.internal.model.language.Spelling;

/** A trie of the words that a search may give, by their tokens. */
final class Lexicon {
    final Map<Integer, Lexicon> next = new TreeMap<>();

    /** Those that end here. */
    final List<String> words = new ArrayList<>();

    /** The token that leads here; for the root, the gap. */
    final int token;

    /** The best unigram log-probability below here, by which unfinished words are compared with finished ones. */
    double promise = Double.NEGATIVE_INFINITY;

    private Lexicon(int token) {
        this.token = token;
    }

    /** Leaves out the words that need a token which the model lacks. */
    static Lexicon of(Stream<String> words, Spelling spelling, NGrams language) {
        Lexicon root = new Lexicon(Spelling.GAP);
        root.promise = 0;
        words.distinct()
                .forEach(word -> spelling.units(word).stream()
                        .map(spelling::encode)
                        .filter(tokens -> IntStream.of(tokens).allMatch(token -> token > Spelling.GAP))
                        .forEach(tokens -> {
                            Lexicon node = root;
                            for (int token : tokens) {
                                node = node.next.computeIfAbsent(token, Lexicon::new);
                                node.promise =
                                        Math.max(node.promise, language.logProbability(new int[0], language.id(word)));
                            }
                            node.words.add(word);
                        }));
        return root;
    }
}
