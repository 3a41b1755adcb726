package org.neuroengine.speech.internal.model.language;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.data.Transcript;

/**
 * A back-off n-gram model. Its n-grams form a trie, read from the last word backwards, whose edges lie in one hash
 * table: about 30 bytes each. Log-probabilities are in nats.
 */
public final class NGrams {
    public static final String START = "<s>";
    public static final String END = "</s>";
    private static final double DISCOUNT = 0.75;
    private static final int ESTIMATED_ORDER = 3;

    /** Of a word that the model has never heard of. */
    private static final double UNSEEN = -20;

    private final Map<String, Integer> ids = new LinkedHashMap<>();
    private long[] edges = new long[16]; // a node and a word
    private int[] children = new int[16]; // 0 for an empty slot, since the root is no child
    private float[] probabilities = new float[16]; // NaN for a node that only leads to others
    private float[] backOffs = new float[16];
    private int nodes = 1;
    private int order;

    /** ARPA, gzipped or not; any other file is text to estimate a model from, a sentence to a line. */
    public static NGrams read(Path file, Collection<String> vocabulary) {
        return Arpa.read(file)
                .orElseGet(() -> estimate(
                        TextFile.read(file)
                                .lines()
                                .map(Transcript::words)
                                .filter(words -> !words.isEmpty())
                                .toList(),
                        vocabulary));
    }

    /** Trigrams with interpolated Kneser-Ney smoothing, which also leaves something for the words of {@code vocabulary}. */
    public static NGrams estimate(List<List<String>> sentences, Collection<String> vocabulary) {
        List<Map<List<String>, Integer>> counts = Stream.<Map<List<String>, Integer>>generate(LinkedHashMap::new)
                .limit(ESTIMATED_ORDER + 1)
                .toList();
        for (List<String> sentence : sentences) {
            List<String> words = Stream.of(List.of(START), sentence, List.of(END))
                    .flatMap(List::stream)
                    .toList();
            for (int end = 2; end <= words.size(); end++) {
                // A shorter n-gram counts the different words that come before it.
                for (int n = Math.min(ESTIMATED_ORDER, end);
                        n >= 1 && counts.get(n).merge(words.subList(end - n, end), 1, Integer::sum) == 1; ) {
                    n--;
                }
            }
        }
        Stream.concat(vocabulary.stream(), Stream.of(END))
                .forEach(word -> counts.get(1).putIfAbsent(List.of(word), 0));
        NGrams model = new NGrams();
        model.add(List.of(START), -99, 0);
        for (int n = 1; n <= ESTIMATED_ORDER; n++) {
            model.interpolate(counts.get(n), n);
        }
        return model;
    }

    private void interpolate(Map<List<String>, Integer> counts, int n) {
        Map<List<String>, double[]> contexts =
                new HashMap<>(); // the total count, and the part of it that is discounted
        counts.forEach((words, count) -> {
            double[] sums = contexts.computeIfAbsent(words.subList(0, n - 1), key -> new double[] {1e-9, 1e-9});
            sums[0] += count;
            sums[1] += Math.min(count, DISCOUNT);
        });
        counts.forEach((words, count) -> {
            double[] sums = requireNonNull(contexts.get(words.subList(0, n - 1)));
            double lower = n == 1
                    ? 1.0 / counts.size()
                    : Math.exp(logProbability(ids(words.subList(1, n - 1)), id(words.get(n - 1))));
            add(words, Math.log((Math.max(0, count - DISCOUNT) + sums[1] * lower) / sums[0]), 0);
        });
        contexts.forEach((words, sums) -> backOffs[node(words)] = (float) Math.log(sums[1] / sums[0]));
    }

    /** Of two n-grams that are the same once their words are normalised, the likelier stays. */
    void add(List<String> words, double logProbability, double backOff) {
        int node = node(words);
        if (!(probabilities[node] >= logProbability)) {
            probabilities[node] = (float) logProbability;
            backOffs[node] = (float) backOff;
        }
        order = Math.max(order, words.size());
    }

    private int node(List<String> words) {
        int node = 0;
        for (int i = words.size() - 1; i >= 0; i--) {
            if (4L * nodes > 3L * edges.length) {
                grow();
            }
            long edge = (long) node << 32 | ids.computeIfAbsent(words.get(i), word -> ids.size());
            int slot = slot(edge);
            if (children[slot] == 0) {
                edges[slot] = edge;
                probabilities[nodes] = Float.NaN;
                children[slot] = nodes++;
            }
            node = children[slot];
        }
        return node;
    }

    private int slot(long edge) {
        int slot = (int) (edge * 0x9E3779B97F4A7C15L >>> Long.numberOfLeadingZeros(edges.length - 1L));
        while (children[slot] != 0 && edges[slot] != edge) {
            slot = (slot + 1) & (edges.length - 1);
        }
        return slot;
    }

    private void grow() {
        long[] oldEdges = edges;
        int[] oldChildren = children;
        edges = new long[2 * oldEdges.length];
        children = new int[edges.length];
        probabilities = Arrays.copyOf(probabilities, edges.length / 4 * 3 + 2);
        backOffs = Arrays.copyOf(backOffs, probabilities.length);
        for (int i = 0; i < oldEdges.length; i++) {
            if (oldChildren[i] != 0) {
                int slot = slot(oldEdges[i]);
                edges[slot] = oldEdges[i];
                children[slot] = oldChildren[i];
            }
        }
    }

    /** 0 if there is none. */
    private int child(int node, int word) {
        return word < 0 ? 0 : children[slot((long) node << 32 | word)];
    }

    public int order() {
        return order;
    }

    /** Without the markers. */
    public List<String> words() {
        return ids.keySet().stream().filter(word -> !word.startsWith("<")).toList();
    }

    /** That of {@code <unk>}, or else -1, for a word that it lacks. */
    public int id(String word) {
        return ids.getOrDefault(word, ids.getOrDefault("<unk>", -1));
    }

    public int[] ids(List<String> words) {
        return words.stream().mapToInt(this::id).toArray();
    }

    /** The longest n-gram that it has, and the back-off weight of each longer context. {@code history} is in the order spoken. */
    public double logProbability(int[] history, int word) {
        int node = child(0, word);
        double score = node == 0 || Float.isNaN(probabilities[node]) ? UNSEEN : probabilities[node];
        int context = 0;
        for (int back = 1; back <= Math.min(history.length, order - 1); back++) {
            int earlier = history[history.length - back];
            node = node == 0 ? 0 : child(node, earlier);
            context = back > 1 && context == 0 ? 0 : child(context, earlier);
            score = node != 0 && !Float.isNaN(probabilities[node])
                    ? probabilities[node]
                    : score + (context == 0 ? 0 : backOffs[context]);
        }
        return score;
    }
}
