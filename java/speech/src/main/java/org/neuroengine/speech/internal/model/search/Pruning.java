package org.neuroengine.speech.internal.model.search;

import org.neuroengine.speech.internal.recipe.Recipe;

/** Chooses the prefixes that stay in the beam. */
final class Pruning {
    /** A prefix this many nats behind the best is dropped, however wide the beam. */
    static final double MARGIN = 60;

    private final Recipe.Decoding settings;
    private final Histories histories;
    private final long nodes;
    private final Places worstOfState = new Places();
    private int[] nextBetter = new int[0];
    private double[] ranks = new double[0];

    Pruning(Recipe.Decoding settings, Histories histories, int nodes) {
        this.settings = settings;
        this.histories = histories;
        this.nodes = nodes;
    }

    /** None is kept below {@code floor}. While there is room for the others, all stay, so the search is exact. */
    void prune(Prefixes prefixes, double floor) {
        prefixes.keepAbove(Math.max(floor, prefixes.ranks[prefixes.best()] - MARGIN), prefixes.size);
        if (ranks.length < prefixes.size) {
            ranks = new double[prefixes.ranks.length];
            nextBetter = new int[ranks.length];
        }
        if (settings.mergeStates() && prefixes.size >= settings.beamWidth()) {
            merge(prefixes);
        }
        if (prefixes.size > settings.beamWidth()) {
            keepBest(prefixes, settings.beamWidth());
        }
    }

    /**
     * Prefixes at one node and in one state of the language model have the same future, so only as many of them stay
     * as sentences are wanted. Those of a state are linked from the worst to the best.
     */
    private void merge(Prefixes prefixes) {
        worstOfState.clear();
        for (int i = 0; i < prefixes.size; i++) {
            long state = histories.stateName(prefixes.histories[i]) * nodes + prefixes.nodes[i];
            int worst = link(i, worstOfState.get(state), prefixes.ranks);
            int count = 0;
            for (int at = worst; at != Places.ABSENT; at = nextBetter[at]) {
                count++;
            }
            if (count > settings.best()) {
                prefixes.ranks[worst] = LogSum.NEVER;
                worst = nextBetter[worst];
            }
            worstOfState.put(state, worst);
        }
        prefixes.keepAbove(LogSum.NEVER, 0);
    }

    /** Puts a prefix into a list, and returns the list's new start. */
    private int link(int prefix, int worst, double[] by) {
        if (worst == Places.ABSENT || by[prefix] <= by[worst]) {
            nextBetter[prefix] = worst;
            return prefix;
        }
        int below = worst;
        while (nextBetter[below] != Places.ABSENT && by[nextBetter[below]] < by[prefix]) {
            below = nextBetter[below];
        }
        nextBetter[prefix] = nextBetter[below];
        nextBetter[below] = prefix;
        return worst;
    }

    private void keepBest(Prefixes prefixes, int count) {
        System.arraycopy(prefixes.ranks, 0, ranks, 0, prefixes.size);
        double last = largest(count - 1, prefixes.size);
        int ties = 0;
        for (int i = 0; i < count; i++) {
            ties += ranks[i] == last ? 1 : 0;
        }
        prefixes.keepAbove(last, ties);
    }

    /** Hoare's selection: the rank that falling order would put at a place, with none smaller before it. */
    private double largest(int place, int size) {
        int from = 0;
        int to = size - 1;
        while (from < to) {
            double pivot = ranks[place];
            int left = from;
            int right = to;
            while (left <= right) {
                while (ranks[left] > pivot) {
                    left++;
                }
                while (ranks[right] < pivot) {
                    right--;
                }
                if (left <= right) {
                    double swapped = ranks[left];
                    ranks[left++] = ranks[right];
                    ranks[right--] = swapped;
                }
            }
            from = right < place ? left : from;
            to = place < left ? right : to;
        }
        return ranks[place];
    }
}
