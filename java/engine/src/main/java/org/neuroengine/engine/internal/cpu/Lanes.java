package org.neuroengine.engine.internal.cpu;

import java.util.Arrays;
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
        workers.run(directions * groups, task -> {
            int direction = task / groups;
            int group = task % groups;
            int[] order = new int[Workers.ceilDiv(all.length - group, groups)];
            Arrays.setAll(order, i -> all[group + i * groups]);
            int earlier = group * (all.length / groups) + Math.min(group, all.length % groups);
            lane.run(direction, order, direction * all.length + earlier);
        });
    }
}
