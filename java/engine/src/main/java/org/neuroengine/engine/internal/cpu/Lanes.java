package org.neuroengine.engine.internal.cpu;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.Recurrence;

/**
 * Shares a recurrent layer among threads. Sequences and directions never meet, so each lane takes one direction of some
 * sequences through all their steps, with no barrier.
 */
final class Lanes {
    /** With fewer sequences a lane would spend its time streaming the weights. */
    private static final int MIN_SEQUENCES = 12;

    private Lanes() {}

    @FunctionalInterface
    interface Lane {
        /** {@code order} is longest first; the lane owns slots [slot, slot + order.length) of directions · batch. */
        void run(int direction, int[] order, int slot);
    }

    static void run(Workers workers, Recurrence layout, Lane lane) {
        int directions = layout.directions();
        int wanted = workers.available() % directions == 0 ? workers.available() / directions : workers.available();
        // A single step is one product, which shares itself out without reading the weights twice.
        int groups =
                layout.rows() == layout.batch() ? 1 : Math.max(1, Math.min(wanted, layout.batch() / MIN_SEQUENCES));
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
