package org.neuroengine.engine;

import java.util.List;
import java.util.stream.IntStream;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Lattice;

/** The connectionist temporal classification loss of Graves et al. Class 0 is the blank. */
public final class Ctc {
    /** Stands for the logarithm of 0, without making NaN of a difference. */
    private static final double IMPOSSIBLE = -1e30;

    private Ctc() {}

    /** A frame for each label, and one for the blank between each two that are the same. */
    public static int framesNeeded(int[] labels) {
        return labels.length
                + (int) IntStream.range(1, labels.length)
                        .filter(i -> labels[i] == labels[i - 1])
                        .count();
    }

    /** Minus the log-probability of each sequence's labels over all their alignments, in nats, as [sequences]. */
    public static Tensor loss(Sequences logits, List<int[]> labels) {
        int[] lengths = logits.lengths();
        Rule.require(
                labels.size() == lengths.length,
                "ctc: %d sequences need as many targets, got %d",
                lengths.length,
                labels.size());
        for (int i = 0; i < lengths.length; i++) {
            int[] target = labels.get(i);
            Rule.require(
                    IntStream.of(target).allMatch(label -> label >= 1 && label < logits.width()),
                    "ctc: labels must be from 1 to %d",
                    logits.width() - 1);
            Rule.require(
                    framesNeeded(target) <= lengths[i],
                    "ctc: target %d needs %d frames, got %d",
                    i,
                    framesNeeded(target),
                    lengths[i]);
        }
        Lattice lattice = Lattice.of(lengths, labels, logits.width());
        Tensor scores = logits.frames().logSoftmax();
        return scores.backend()
                .fused()
                .map(kernels -> fused(kernels, lattice, scores))
                .orElseGet(() -> Tensor.concat(
                        0,
                        IntStream.range(0, lengths.length)
                                .mapToObj(i -> definition(lattice, i, scores))
                                .toList()));
    }

    private static Tensor definition(Lattice lattice, int sequence, Tensor scores) {
        int[] states = lattice.states().get(sequence);
        int count = states.length;
        int[] sources = IntStream.range(0, count)
                .flatMap(s -> IntStream.of(s, s > 0 ? s - 1 : count, Lattice.canSkipTo(states, s) ? s - 2 : count))
                .toArray();
        Tensor never = scores.device().full(IMPOSSIBLE, 1);
        Tensor alpha = scores.device()
                .tensor(
                        IntStream.range(0, count)
                                .mapToDouble(s -> s == 0 ? 0 : IMPOSSIBLE)
                                .toArray(),
                        count);
        for (int row = lattice.starts()[sequence]; row < lattice.starts()[sequence + 1]; row++) {
            Tensor arriving =
                    Tensor.concat(0, List.of(alpha, never)).gather(sources).reshape(count, 3);
            alpha = logSumExp(arriving)
                    .add(scores.gather(row).reshape(lattice.classes()).gather(states));
        }
        int ends = Math.min(2, count);
        return logSumExp(alpha.slice(0, count - ends, count).reshape(1, ends)).multiply(-1);
    }

    private static Tensor logSumExp(Tensor rows) {
        Tensor max = Reductions.detachedMax(rows, 1);
        return rows.subtract(max.reshape(rows.size(0), 1)).exp().sum(1).log().add(max);
    }

    private static Tensor fused(FusedKernels kernels, Lattice lattice, Tensor scores) {
        Tensor losses = scores.device().empty(Shape.of(lattice.states().size()));
        FusedKernels.LossBackward backward = scores.device()
                .withWorkspace(
                        List.of(scores),
                        workspace -> kernels.ctc(lattice, scores.storage(), losses.storage(), workspace));
        return losses.from(scores, g -> {
            Tensor dScores = scores.like();
            backward.run(g.storage(), dScores.storage());
            return dScores;
        });
    }
}
