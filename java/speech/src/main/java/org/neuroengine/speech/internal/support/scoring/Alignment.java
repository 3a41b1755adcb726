package org.neuroengine.speech.internal.support.scoring;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The cheapest way to turn a reference into a prediction by substitutions, insertions and deletions of cost 1. */
public final class Alignment {
    private Alignment() {}

    /** A null reference is an insertion, and a null prediction a deletion. */
    public record Pair<T>(@Nullable T reference, @Nullable T prediction) {}

    public static int errors(List<?> reference, List<?> prediction) {
        return costs(reference, prediction)[0][0];
    }

    public static <T> List<Pair<T>> of(List<T> reference, List<T> prediction) {
        int[][] costs = costs(reference, prediction);
        List<Pair<T>> pairs = new ArrayList<>();
        for (int i = 0, j = 0; i < reference.size() || j < prediction.size(); ) {
            boolean both = i < reference.size() && j < prediction.size();
            if (both && costs[i][j] == costs[i + 1][j + 1] + (reference.get(i).equals(prediction.get(j)) ? 0 : 1)) {
                pairs.add(new Pair<>(reference.get(i++), prediction.get(j++)));
            } else if (i < reference.size() && costs[i][j] == costs[i + 1][j] + 1) {
                pairs.add(new Pair<>(reference.get(i++), null));
            } else {
                pairs.add(new Pair<>(null, prediction.get(j++)));
            }
        }
        return pairs;
    }

    /** Element [i][j] is the cost of what follows position i of a and position j of b. */
    private static int[][] costs(List<?> a, List<?> b) {
        int[][] costs = new int[a.size() + 1][b.size() + 1];
        for (int i = a.size(); i >= 0; i--) {
            for (int j = b.size(); j >= 0; j--) {
                costs[i][j] = i == a.size() || j == b.size()
                        ? a.size() - i + b.size() - j
                        : Math.min(
                                costs[i + 1][j + 1] + (a.get(i).equals(b.get(j)) ? 0 : 1),
                                1 + Math.min(costs[i + 1][j], costs[i][j + 1]));
            }
        }
        return costs;
    }
}
