package org.neuroengine.cuda.internal;

import java.util.List;
import org.neuroengine.engine.internal.backend.AdamStep;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.Reduction;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Update;

/** Changes all of a model's tensors in one launch. {@code optimizer.cu} describes the table. */
final class Updates {
    /** As in {@code optimizer.cu}. */
    private static final int CHUNK = 16 * Kernels.BLOCK;

    private final Kernels kernels;
    private final int[] table;
    private final int count;
    private final int chunks;

    /** There is at least one tensor. */
    Updates(Kernels kernels, List<Update> tensors) {
        this.kernels = kernels;
        count = tensors.size();
        Table rows = new Table(count, 2 + 2 * tensors.get(0).storages().size());
        int first = 0;
        for (Update tensor : tensors) {
            rows.add(first, tensor.size());
            tensor.storages().forEach(storage -> rows.addWide(Memory.address(storage)));
            first += Kernels.ceilDiv(tensor.size(), CHUNK);
        }
        table = rows.values();
        chunks = first;
    }

    void adam(AdamStep step) {
        kernels.launch(
                "adam",
                chunks,
                table,
                count,
                (float) (1 - step.beta1()),
                (float) (1 - step.beta2()),
                (float) step.stepSize(),
                (float) step.rootScale(),
                (float) step.epsilon(),
                (float) step.shrink());
    }

    /** Batch norm moves its running statistics in the middle of a step, before a failure is known. */
    void blend(double decay) {
        kernels.launchUnlessFailed("blend", chunks, table, count, (float) (1 - decay));
    }

    void clip(Gpu gpu, double maxNorm) {
        Storage squares = gpu.scratch(chunks);
        Storage total = gpu.scratch(1);
        kernels.launch("sum_squares", chunks, table, count, squares);
        kernels.reduce(Reduction.SUM, new Fold(1, chunks, 1), squares, total);
        kernels.launch("clip", chunks, table, count, total, (float) (1 / maxNorm));
    }
}
