package org.neuroengine.engine;

import java.util.List;
import java.util.stream.IntStream;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Candidates;
import org.neuroengine.engine.internal.backend.FusedKernels;

/** The contrastive loss of van den Oord et al.: each prediction must pick its target out of a few candidates. */
public final class InfoNce {
    private InfoNce() {}

    /**
     * Each [rows].
     *
     * @param losses minus the log-probability of the true candidate, in nats
     * @param hits 1 where the true candidate scores above all others, else 0; a constant
     */
    public record Result(Tensor losses, Tensor hits) {}

    /**
     * Scores candidates by their dot product with the prediction.
     *
     * @param predictions [rows, width]
     * @param targets [any, width]
     * @param candidates [rows, at least 2] rows of {@code targets}, the true one first; a prediction whose first is -1 has no loss and no hit
     */
    public static Result of(Tensor predictions, Tensor targets, int[] candidates) {
        Rule.require(
                predictions.shape().rank() == 2
                        && targets.shape().rank() == 2
                        && predictions.size(1) == targets.size(1),
                "infoNce: needs [rows, width] and [targets, width], got %s and %s",
                predictions.shape(),
                targets.shape());
        int count = candidates.length / predictions.size(0);
        Rule.require(
                count >= 2 && candidates.length % predictions.size(0) == 0,
                "infoNce: each of %d rows needs as many candidates, at least 2, got %d in all",
                predictions.size(0),
                candidates.length);
        int[] rows = candidates.clone();
        for (int i = 0, limit = targets.size(0); i < rows.length; i++) {
            if (rows[i - i % count] == -1) {
                rows[i] = -1;
            } else if (rows[i] < 0 || rows[i] >= limit) {
                throw new IllegalArgumentException("infoNce: there is no row " + rows[i] + " in " + targets.shape());
            }
        }
        Candidates layout = new Candidates(rows, count, targets.size(0), targets.size(1));
        return predictions
                .backend()
                .fused()
                .map(kernels -> fused(kernels, layout, predictions, targets))
                .orElseGet(() -> definition(layout, predictions, targets));
    }

    private static Result definition(Candidates layout, Tensor predictions, Tensor targets) {
        int rows = layout.predictions();
        Tensor scores = targets.gather(layout.rows())
                .reshape(rows, layout.count(), layout.width())
                .multiply(predictions.reshape(rows, 1, layout.width()))
                .sum(2);
        Tensor counted = predictions
                .device()
                .tensor(
                        IntStream.range(0, rows)
                                .mapToDouble(row -> layout.isSkipped(row) ? 0 : 1)
                                .toArray(),
                        rows);
        Tensor lead = scores.slice(1, 0, 1)
                .reshape(rows)
                .subtract(Reductions.detachedMax(scores.slice(1, 1, layout.count()), 1));
        return new Result(
                scores.crossEntropy(new int[rows]).multiply(counted),
                Arithmetic.zip("infoNce", Binary.GATE, counted, lead));
    }

    private static Result fused(FusedKernels kernels, Candidates layout, Tensor predictions, Tensor targets) {
        Device device = predictions.device();
        List<Tensor> inputs = List.of(predictions, targets);
        Tensor losses = device.empty(Shape.of(layout.predictions()));
        Tensor hits = losses.like();
        FusedKernels.InfoNceBackward backward = device.withWorkspace(
                inputs,
                workspace -> kernels.infoNce(
                        layout,
                        predictions.storage(),
                        predictions.beside(targets),
                        losses.storage(),
                        hits.storage(),
                        workspace));
        device.record(
                inputs,
                List.of(losses),
                flow -> flow.fill(
                        slots -> backward.run(flow.of(losses).storage(), slots.of(predictions), flow.sum(targets))));
        return new Result(losses, hits);
    }
}
