package org.neuroengine.cuda.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.neuroengine.engine.internal.backend.Offsets;
import org.neuroengine.engine.internal.backend.Recurrence;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Workspace;

/** Recurrent states as both our kernels and cuDNN want them: [directions, batch, hidden], with the longest sequence first. */
final class SortedStates {
    /** For each sequence in that order, its first row and its length. */
    final int[] lanes;

    /** The sequences that are still running at each step. */
    final int[] running;

    private final Kernels kernels;
    private final Recurrence layout;
    private final Workspace workspace;
    private final int[] sources; // for each sorted row, its row in [batch, directions]
    private final int[] places; // the other way round

    SortedStates(Kernels kernels, Recurrence layout, Workspace workspace) {
        this.kernels = kernels;
        this.layout = layout;
        this.workspace = workspace;
        int[] order = layout.longestFirst();
        sources = new int[layout.directions() * order.length];
        Arrays.setAll(sources, i -> order[i % order.length] * layout.directions() + i / order.length);
        places = Offsets.group(sources, sources.length).members();
        Table table = new Table(order.length, 2);
        running = new int[layout.length(order[0])];
        for (int lane = 0; lane < order.length; lane++) {
            table.add(layout.row(0, order[lane], 0), layout.length(order[lane]));
            Arrays.fill(running, 0, layout.length(order[lane]), lane + 1);
        }
        lanes = table.values();
    }

    int steps() {
        return running.length;
    }

    /** Garbage, for a library to write to. */
    List<Storage> empty() {
        List<Storage> parts = new ArrayList<>();
        for (int i = 0; i < layout.stateParts(); i++) {
            parts.add(workspace.take(sources.length * layout.hidden()));
        }
        return parts;
    }

    /** Zeros if there are no parts. */
    List<Storage> sorted(List<Storage> parts) {
        List<Storage> sorted = empty();
        for (int i = 0; i < layout.stateParts(); i++) {
            if (parts.isEmpty()) {
                kernels.fill(sorted.get(i), sources.length * layout.hidden(), 0);
            } else {
                kernels.gather(parts.get(i), sources, layout.hidden(), sorted.get(i));
            }
        }
        return sorted;
    }

    void restore(List<Storage> sorted, List<Storage> parts) {
        for (int i = 0; i < parts.size(); i++) {
            kernels.gather(sorted.get(i), places, layout.hidden(), parts.get(i));
        }
    }
}
