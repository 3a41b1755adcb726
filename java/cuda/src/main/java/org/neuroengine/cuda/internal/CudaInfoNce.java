package org.neuroengine.cuda.internal;

import java.util.Arrays;
import java.util.List;
import org.neuroengine.engine.internal.backend.Candidates;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Workspace;

/** InfoNCE on the kernels of {@code infonce.cu}. Its tables run to megabytes, so they are made on the device. */
record CudaInfoNce(Gpu gpu, Kernels kernels, Candidates layout, Workspace workspace) {
    FusedKernels.InfoNceBackward forward(Storage predictions, Storage targets, Storage losses, Storage hits) {
        int rows = layout.predictions();
        int width = layout.width();
        Storage candidates = candidates();
        Storage slopes = workspace.take(layout.rows().length);
        List<Object> table = List.of(candidates, rows, layout.count(), width);
        kernels.overRows("info_nce", rows, predictions, targets, table, slopes, losses, hits);
        return (dLosses, dPredictions, dTargets) -> gpu.run(() -> {
            kernels.overElements(
                    "info_nce_to_predictions", (long) rows * width, dLosses, slopes, targets, table, dPredictions);
            kernels.overElements(
                    "info_nce_to_targets",
                    (long) layout.targets() * width,
                    dLosses,
                    slopes,
                    predictions,
                    groups(candidates),
                    layout.targets(),
                    layout.count(),
                    width,
                    dTargets);
        });
    }

    /** Predictions of one target often share their candidates, as all of wav2vec's lags do. Such a set is sent once. */
    private Storage candidates() {
        int[] all = layout.rows();
        int count = layout.count();
        int[] setOfPrediction = new int[layout.predictions()];
        int[] setOfTarget = new int[layout.targets()];
        Arrays.fill(setOfTarget, -1);
        int[] sets = new int[all.length];
        int used = 0;
        for (int row = 0, from = 0; from < all.length; row++, from += count) {
            if (layout.isSkipped(row)) {
                setOfPrediction[row] = -1;
                continue;
            }
            int set = setOfTarget[all[from]];
            if (set < 0 || !Arrays.equals(all, from, from + count, sets, set, set + count)) {
                System.arraycopy(all, from, sets, used, count);
                set = used;
                used += count;
            }
            setOfTarget[all[from]] = set;
            setOfPrediction[row] = set;
        }
        Storage candidates = workspace.take(all.length);
        kernels.overElements(
                "spread_candidates",
                all.length,
                Arrays.copyOf(sets, used),
                setOfPrediction,
                all.length,
                count,
                candidates);
        return candidates;
    }

    /** The starts and the members of each target's places among the candidates. */
    private List<Storage> groups(Storage keys) {
        int size = layout.rows().length;
        int groups = layout.targets();
        Storage starts = gpu.scratch(groups + 1L);
        Storage arrivals = gpu.scratch(size);
        Storage unordered = gpu.scratch(size);
        Storage members = arrivals;
        kernels.fill(starts, groups + 1, 0);
        kernels.overElements("group_count", size, keys, size, starts, arrivals);
        kernels.launch("group_starts", 1, starts, groups + 1);
        kernels.overElements("group_place", size, keys, size, starts, arrivals, unordered);
        kernels.overElements("group_order", size, keys, size, starts, unordered, members);
        return List.of(starts, members);
    }
}
