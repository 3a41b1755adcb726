package org.neuroengine.engine.internal.check;

import static org.neuroengine.engine.internal.check.OpTable.ANY;
import static org.neuroengine.engine.internal.check.OpTable.cycle;
import static org.neuroengine.engine.internal.check.OpTable.on;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.engine.Ctc;
import org.neuroengine.engine.InfoNce;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.engine.internal.check.Op.Sample;

/** The op table's rows for losses over sampled candidates and over alignments. */
final class LossOps {
    private LossOps() {}

    static List<Op> all() {
        return List.of(
                Op.of(
                                "InfoNce.of",
                                Stream.of(
                                        infoNce(1, 1, 2, 2),
                                        infoNce(19, 17, 7, 4),
                                        infoNce(5, 15, 53, 37),
                                        infoNce(601, 33, 131, 11)))
                        .refuses(
                                "no row 3 in [3, 2]",
                                on(
                                        x -> InfoNce.of(x.slice(0, 0, 1), x, new int[] {0, 3})
                                                .losses(),
                                        3,
                                        2)),
                Op.of(
                                "Ctc.loss",
                                Stream.of(
                                        ctc(2, new int[] {1}, new int[] {1}),
                                        ctc(
                                                5,
                                                new int[] {7, 3, 4, 5},
                                                new int[] {1, 1, 4},
                                                new int[] {2, 2},
                                                new int[0],
                                                new int[] {3, 1, 3, 1, 2}),
                                        ctc(
                                                17,
                                                new int[] {163},
                                                IntStream.of(cycle(131, 16))
                                                        .map(label -> label + 1)
                                                        .toArray())))
                        .refuses("needs 3 frames, got 2", ctc(3, new int[] {2}, new int[] {1, 1}))
                        .refuses("from 1 to 2", ctc(3, new int[] {2}, new int[] {0})));
    }

    /** The hits are added to the losses, so that they are compared too. */
    private static Sample infoNce(int rows, int width, int targets, int count) {
        int[] candidates = cycle(rows * count, targets);
        IntStream.range(0, rows).filter(row -> row % 4 == 3).forEach(row -> candidates[row * count] = -1);
        return inputs -> {
            Tensor all = inputs.create("targets", ANY, targets, width);
            return on(
                            x -> {
                                InfoNce.Result result = InfoNce.of(x, all, candidates);
                                return result.losses().add(result.hits());
                            },
                            rows,
                            width)
                    .build(inputs);
        };
    }

    private static Sample ctc(int classes, int[] lengths, int[]... labels) {
        return on(
                x -> Ctc.loss(new Sequences(x, lengths), List.of(labels)),
                IntStream.of(lengths).sum(),
                classes);
    }
}
