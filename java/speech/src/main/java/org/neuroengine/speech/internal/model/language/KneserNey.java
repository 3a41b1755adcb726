package org.neuroengine.speech.internal.model.language;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Estimates trigrams from sentences, with interpolated Kneser-Ney smoothing. */
final class KneserNey {
    private static final double DISCOUNT = 0.75;
    private static final int ORDER = 3;

    /** The unigrams, bigrams and trigrams. */
    private final List<Map<List<String>, Gram>> grams = new ArrayList<>();

    private final Map<List<String>, Followers> contexts = new HashMap<>();

    /** Below the highest order, the count is of the different words that come before it. */
    private static final class Gram {
        private int count;
        private float logProbability;
    }

    /** The counts of all that follows a context, and the part of them that is discounted. */
    private static final class Followers {
        private double total = 1e-9;
        private double discounted = 1e-9;
    }

    private KneserNey() {
        while (grams.size() < ORDER) {
            grams.add(new LinkedHashMap<>());
        }
    }

    /** The model also leaves something for the words of {@code vocabulary}. */
    static List<Spool> compile(List<List<String>> sentences, Collection<String> vocabulary, Scratch scratch) {
        KneserNey model = new KneserNey();
        sentences.forEach(model::count);
        vocabulary.forEach(word -> model.gram(List.of(word)));
        model.gram(List.of(NGrams.END));
        model.grams.forEach(model::interpolate);

        NGramCompiler compiler = new NGramCompiler(ORDER, scratch);
        compiler.add(List.of(NGrams.START), -99, model.backOff(List.of(NGrams.START)));
        for (Map<List<String>, Gram> level : model.grams) {
            level.forEach((words, gram) -> compiler.add(words, gram.logProbability, model.backOff(words)));
        }
        return compiler.finish();
    }

    private Gram gram(List<String> words) {
        return grams.get(words.size() - 1).computeIfAbsent(words, key -> new Gram());
    }

    private void count(List<String> sentence) {
        List<String> words = new ArrayList<>(sentence);
        words.add(0, NGrams.START);
        words.add(NGrams.END);
        for (int end = 2; end <= words.size(); end++) {
            for (int n = Math.min(ORDER, end); n >= 1; n--) {
                if (++gram(words.subList(end - n, end)).count > 1) {
                    break;
                }
            }
        }
    }

    /** The shorter n-grams must have been done. */
    private void interpolate(Map<List<String>, Gram> level) {
        level.forEach((words, gram) -> {
            Followers followers = contexts.computeIfAbsent(context(words), key -> new Followers());
            followers.total += gram.count;
            followers.discounted += Math.min(gram.count, DISCOUNT);
        });
        level.forEach((words, gram) -> {
            Followers followers = requireNonNull(contexts.get(context(words)));
            double lower = words.size() == 1
                    ? 1.0 / level.size()
                    : Math.exp(gram(words.subList(1, words.size())).logProbability);
            double share = Math.max(0, gram.count - DISCOUNT) + followers.discounted * lower;
            gram.logProbability = (float) Math.log(share / followers.total);
        });
    }

    private static List<String> context(List<String> words) {
        return words.subList(0, words.size() - 1);
    }

    private double backOff(List<String> context) {
        Followers followers = contexts.get(context);
        return followers == null ? 0 : Math.log(followers.discounted / followers.total);
    }
}
