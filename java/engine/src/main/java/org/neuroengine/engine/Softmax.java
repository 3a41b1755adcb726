package org.neuroengine.engine;

import java.util.List;
import java.util.stream.IntStream;
import org.neuroengine.engine.internal.backend.FusedKernels;

/** Log-softmax, and the cross-entropy that is defined by it. */
final class Softmax {
    private Softmax() {}

    static Tensor logSoftmax(Tensor x) {
        int last = x.shape().axis("logSoftmax", -1);
        Shape column = x.shape().with(last, 1);
        Tensor shifted = x.subtract(Layout.reshape(Reductions.detachedMax(x, last), column));
        return shifted.subtract(Layout.reshape(shifted.exp().sum(last).log(), column));
    }

    static Tensor crossEntropy(Tensor logits, int[] labels) {
        Rule.require(
                logits.shape().rank() == 2 && logits.size(0) == labels.length,
                "crossEntropy: needs logits [rows, classes] and a label for each row, got %s and %d",
                logits.shape(),
                labels.length);
        for (int label : labels) {
            Rule.require(
                    label >= 0 && label < logits.size(1),
                    "crossEntropy: there is no class %d in %s",
                    label,
                    logits.shape());
        }
        return logits.backend()
                .fused()
                .map(kernels -> fused(kernels, logits, labels))
                .orElseGet(() -> definition(logits, labels));
    }

    private static Tensor definition(Tensor logits, int[] labels) {
        int[] positions = IntStream.range(0, labels.length)
                .map(row -> row * logits.size(1) + labels[row])
                .toArray();
        return logSoftmax(logits)
                .reshape(logits.shape().elements())
                .gather(positions)
                .multiply(-1);
    }

    private static Tensor fused(FusedKernels kernels, Tensor logits, int[] labels) {
        Device device = logits.device();
        Tensor losses = device.empty(Shape.of(labels.length));
        FusedKernels.LossBackward backward = device.withWorkspace(
                List.of(logits),
                workspace ->
                        kernels.crossEntropy(logits.storage(), labels, logits.size(1), losses.storage(), workspace));
        return losses.from(logits, g -> {
            Tensor dLogits = logits.like();
            backward.run(g.storage(), dLogits.storage());
            return dLogits;
        });
    }
}
