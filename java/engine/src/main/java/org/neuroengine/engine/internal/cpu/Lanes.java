package org.neuroengine.engine.internal.cpu;

import java.util.function.IntConsumer;
import org.neuroengine.engine.internal.backend.Recurrence;

/**
 * Shares a recurrent layer among threads. Sequences and directions never meet, so each lane takes one direction of some
 * sequences through all their steps, with no barrier.
 */
final class Lanes {
    /** With fewer sequences a lane would spend its time streaming the weights. */
    private static final int MIN_SEQUENCES = 12;

    /** Weights of up to this many elements stay in a core's own cache, so that a few sequences are enough. */
    private static final int CACHED_WEIGHTS = 96 << 10;

    private static final int MIN_SEQUENCES_IF_CACHED = 4;

    private Lanes() {}

    /** If there is a thread for each direction and none to spare, each works alone. Otherwise all share each direction's work. */
    static void eachDirection(Workers workers, Recurrence layout, IntConsumer direction) {
        if (workers.available() == layout.directions()) {
            workers.run(layout.directions(), direction);
            return;
        }
        for (int d = 0; d < layout.directions(); d++) {
            direction.accept(d);
        }
    }

    @FunctionalInterface
    interface Lane {
        /** {@code order} is longest first; the lane owns slots [slot, slot + order.length) of directions · batch. */
        void run(int direction, int[] order, int slot);
    }

    static void run(Workers workers, Recurrence layout, Lane lane) {
        int directions = layout.directions();
        int wanted = workers.available() % directions == 0 ? workers.available() / directions : workers.available();
        int fewest =
                (long) layout.hidden() * layout.gateWidth() <= CACHED_WEIGHTS ? MIN_SEQUENCES_IF_CACHED : MIN_SEQUENCES;
        // A single step is one product, which shares itself out without reading the weights twice.
        int groups = layout.rows() == layout.batch() ? 1 : Math.max(1, Math.min(wanted, layout.batch() / fewest));
        int[] all = layout.longestFirst();
        int[] firsts = cut(layout, groups);
        workers.run(directions * groups, task -> {
            int direction = task % directions;
            int from = firsts[task / directions];
            int[] order = new int[firsts[task / directions + 1] - from];
            for (int i = 0, found = 0; found < order.length; i++) {
                if (all[i] >= from && all[i] < from + order.length) {
                    order[found++] = all[i];
                }
            }
            lane.run(direction, order, direction * all.length + from);
        });
    }

    /**
     * The first sequence of each group, and the number of sequences. Groups are runs with about equal numbers of rows,
     * as the kernels before and after cut them too, so that a thread finds its rows in its own cache.
     */
    private static int[] cut(Recurrence layout, int groups) {
        int[] firsts = new int[groups + 1];
        firsts[groups] = layout.batch();
        for (int group = 1; group < groups; group++) {
            long row = (long) layout.rows() * group / groups;
            int first = firsts[group - 1] + 1;
            while (first < layout.batch() - (groups - group) && layout.row(0, first, layout.length(first) / 2) < row) {
                first++;
            }
            firsts[group] = first;
        }
        return firsts;
    }
}
