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
    final int[] order;
    private final Kernels kernels;
    private final Recurrence layout;
    private final Workspace workspace;
    private final int[] sources; // for each sorted row, its row in [batch, directions]

    SortedStates(Kernels kernels, Recurrence layout, Workspace workspace) {
        this.kernels = kernels;
        this.layout = layout;
        this.workspace = workspace;
        order = layout.longestFirst();
        sources = new int[layout.directions() * order.length];
        Arrays.setAll(sources, i -> order[i % order.length] * layout.directions() + i / order.length);
    }

    /** The permutation that undoes another. */
    static int[] inverse(int[] rows) {
        return Offsets.group(rows, rows.length).members();
    }

    int steps() {
        return layout.length(order[0]);
    }

    /** Zeros if there are no parts. */
    List<Storage> sorted(List<Storage> parts) {
        List<Storage> sorted = new ArrayList<>();
        for (int i = 0; i < layout.stateParts(); i++) {
            sorted.add(workspace.take(sources.length * layout.hidden()));
            if (parts.isEmpty()) {
                kernels.fill(sorted.get(i), sources.length * layout.hidden(), 0);
            } else {
                kernels.gather(parts.get(i), sources, sources.length, layout.hidden(), sorted.get(i));
            }
        }
        return sorted;
    }

    void restore(List<Storage> sorted, List<Storage> parts) {
        for (int i = 0; i < parts.size(); i++) {
            kernels.gather(sorted.get(i), inverse(sources), sources.length, layout.hidden(), parts.get(i));
        }
    }
}
