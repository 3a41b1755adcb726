package org.neuroengine.cuda.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.neuroengine.engine.internal.backend.DropoutMask;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Heads;
import org.neuroengine.engine.internal.backend.Reduction;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Workspace;

/** Launches {@code self_attention.cu}, with a block for each head and each warp's width of frames. */
final class CudaSelfAttention {
    private final Kernels kernels;
    private final Heads heads;
    private final Workspace workspace;
    private final int blocks;

    /** The arguments that all three kernels start with. */
    private final List<Object> layout;

    CudaSelfAttention(Kernels kernels, Heads heads, Storage distance, Workspace workspace) {
        this.kernels = kernels;
        this.heads = heads;
        this.workspace = workspace;
        int[] squares = squares(heads);
        blocks = squares.length / 3 * heads.count();
        DropoutMask mask = heads.mask();
        layout = List.of(
                squares,
                heads.count(),
                heads.size(),
                heads.behind(),
                heads.ahead(),
                heads.reach(),
                distance,
                mask.rowKeys(),
                mask.threshold(),
                (float) mask.scale());
    }

    private static int[] squares(Heads heads) {
        IntStream.Builder squares = IntStream.builder();
        for (int sequence = 0; sequence < heads.sequences(); sequence++) {
            for (int frame = 0; frame < heads.length(sequence); frame += Kernels.WARP) {
                squares.add(heads.starts()[sequence])
                        .add(heads.length(sequence))
                        .add(frame);
            }
        }
        return squares.build().toArray();
    }

    FusedKernels.SelfAttentionBackward forward(Storage x, Storage y) {
        Storage totals = workspace.take(heads.rows() * heads.count());
        kernels.launch("self_attend", blocks, layout, x, y, totals);
        return (dy, dx, dDistance) -> {
            Storage means = workspace.take(heads.rows() * heads.count());
            Storage sums = workspace.take(blocks * heads.biases());
            kernels.fill(sums, blocks * heads.biases(), 0);
            kernels.launch("self_attend_to_queries", blocks, layout, x, y, totals, dy, means, dx, heads.biases(), sums);
            kernels.launch("self_attend_to_keys", blocks, layout, x, totals, dy, means, dx);
            kernels.reduce(Reduction.SUM, new Fold(1, blocks, heads.biases()), sums, dDistance);
        };
    }
}
