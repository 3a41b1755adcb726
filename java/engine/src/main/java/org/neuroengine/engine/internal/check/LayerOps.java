package org.neuroengine.engine.internal.check;

import static org.neuroengine.engine.internal.check.OpTable.ANY;
import static org.neuroengine.engine.internal.check.OpTable.PRODUCTS;
import static org.neuroengine.engine.internal.check.OpTable.cycle;
import static org.neuroengine.engine.internal.check.OpTable.on;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.engine.Attention;
import org.neuroengine.engine.BatchNorm;
import org.neuroengine.engine.Cell;
import org.neuroengine.engine.Convolution;
import org.neuroengine.engine.Convolution.Padding;
import org.neuroengine.engine.Directions;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.EluNorm;
import org.neuroengine.engine.Embedding;
import org.neuroengine.engine.Filterbank;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Recurrent;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.engine.internal.check.Op.Sample;

/** The op table's rows for layers. */
final class LayerOps {
    private LayerOps() {}

    static List<Op> all() {
        return List.of(
                Op.of("Linear.apply", Stream.of(PRODUCTS).map(s -> inputs -> {
                    Linear layer = new Linear(inputs, s[1], s[2], ANY, ANY);
                    return on(layer::apply, s[0], 2, s[1]).build(inputs);
                })),
                Op.of("Embedding.apply", Stream.of(embedding(1, 1, 0), embedding(7, 17, 6, 0, 6, 3)))
                        .refuses("no token -1", embedding(2, 3, -1)),
                Op.of("Dropout.apply", IntStream.of(1, 15, 16, 17, 1031).mapToObj(width -> dropout(0.3, width)))
                        .refuses("below 1", dropout(1, 3)),
                Op.of(
                                "Convolution.apply",
                                Stream.of(Padding.values())
                                        .flatMap(padding -> Stream.of(
                                                convolution(new Convolution.Size(1, 1, 1, 1), padding, 1),
                                                convolution(new Convolution.Size(17, 33, 12, 12), padding, 37, 12, 25),
                                                convolution(new Convolution.Size(67, 15, 8, 5), padding, 131, 9),
                                                convolution(new Convolution.Size(3, 7, 2, 3), padding, 2, 7, 8),
                                                convolution(new Convolution.Size(5, 16, 3, 1), padding, 3, 11))))
                        .refuses(
                                "3 frames do not fill a window of 4",
                                convolution(new Convolution.Size(2, 2, 4, 1), Padding.NONE, 3)),
                recurrent(Cell.LSTM),
                recurrent(Cell.GRU),
                Op.of(
                                "Attention.apply",
                                Stream.of(
                                        attention(1, 1, new int[] {1}, 0),
                                        attention(15, 17, new int[] {3, 1, 37}, 2, 0, 2, 1),
                                        attention(33, 131, new int[] {5, 263, 2}, 1, 0),
                                        attention(200, 16, new int[] {7, 7}, cycle(19, 2))))
                        .refuses("no sequence 2 among 2", attention(2, 2, new int[] {1, 1}, 2)),
                Op.of(
                        "EluNorm.apply",
                        Stream.of(EluNorm.Over.values())
                                .flatMap(over -> IntStream.of(3, 15, 16, 17, 521)
                                        .mapToObj(channels -> eluNorm(channels, over)))),
                Op.of(
                                "BatchNorm.apply",
                                Stream.of(
                                        batchNorm(5, 1, 0),
                                        batchNorm(24, 17, 0.25),
                                        batchNorm(7, 15, 1),
                                        batchNorm(3, 16, 0),
                                        batchNorm(131, 67, 0)))
                        .refuses("slope must be from 0 to 1", batchNorm(2, 2, 2)),
                Op.of(
                                "Filterbank.apply",
                                Stream.of(filterbank(1, 1, 31, 1), filterbank(8, 2, 331, 17), filterbank(5, 3, 47, 33)))
                        .refuses("at least 31 samples", filterbank(1, 1, 30, 1)));
    }

    private static Sample embedding(int size, int width, int... tokens) {
        return inputs -> {
            Embedding layer = new Embedding(inputs, size, width, ANY);
            return () -> List.of(layer.apply(tokens));
        };
    }

    private static Sample dropout(double rate, int width) {
        return on(x -> Dropout.seeded(7, 2).apply(new Sequences(x, 18, 1), rate).frames(), 19, width);
    }

    private static Sample convolution(Convolution.Size size, Padding padding, int... lengths) {
        return inputs -> {
            Convolution layer = new Convolution(inputs, size, padding, ANY);
            return on(
                            x -> layer.apply(new Sequences(x, lengths)).frames(),
                            IntStream.of(lengths).sum(),
                            size.channels())
                    .build(inputs);
        };
    }

    private static Sample filterbank(int bands, int stride, int samples, int channels) {
        List<Filterbank.Band> windows = IntStream.range(0, bands)
                .mapToObj(band -> new Filterbank.Band(0.2 + 0.02 * band, 0.05 + 0.01 * band))
                .toList();
        return on(new Filterbank(windows, stride)::apply, samples, channels);
    }

    private static Op recurrent(Cell cell) {
        int[] many = IntStream.of(cycle(53, 4)).map(i -> i + 1).toArray();
        return Op.of(
                        "Recurrent.apply (" + cell + ")",
                        Stream.of(Directions.BOTH, Directions.FORWARD)
                                .flatMap(directions -> Stream.of(
                                        recurrent(cell, 1, 1, directions, false, 1),
                                        recurrent(cell, 17, 16, directions, false, 7, 3),
                                        recurrent(cell, 5, 17, directions, true, many),
                                        recurrent(cell, 2, 64, directions, false, 2, 2),
                                        recurrent(cell, 3, 15, directions, true, 2, 5, 1, 5),
                                        recurrent(cell, 3, 5, directions, true, 1, 1, 1),
                                        recurrent(cell, 7, 131, directions, true, 3, 2))))
                .refuses("frames must have 3 values", inputs -> {
                    Recurrent layer = new Recurrent(inputs, cell, 3, 2, Directions.BOTH);
                    return on(x -> layer.apply(new Sequences(x, 2)).outputs().frames(), 2, 4)
                            .build(inputs);
                });
    }

    /** The layer runs twice, so that its gradients must add up. */
    private static Sample recurrent(
            Cell cell, int width, int hidden, Directions directions, boolean hasState, int... lengths) {
        return inputs -> {
            Recurrent layer = new Recurrent(inputs, cell, width, hidden, directions);
            Sequences x =
                    new Sequences(inputs.create("x", ANY, IntStream.of(lengths).sum(), width), lengths);
            int[] shape = {lengths.length, directions == Directions.BOTH ? 2 * hidden : hidden};
            Recurrent.State state = new Recurrent.State(Stream.of("h", "c")
                    .limit(!hasState ? 0 : cell == Cell.LSTM ? 2 : 1)
                    .map(name -> inputs.create(name, ANY, shape))
                    .toList());
            return () -> {
                Recurrent.Result first = layer.apply(x, state);
                Recurrent.Result second = layer.apply(x, first.last());
                return Stream.concat(Stream.of(first.outputs().frames()), second.last().parts().stream())
                        .toList();
            };
        };
    }

    private static Sample attention(int units, int width, int[] lengths, int... sequences) {
        return inputs -> {
            Attention layer = new Attention(inputs, width, width, units, true);
            Sequences frames = new Sequences(
                    inputs.create("frames", ANY, IntStream.of(lengths).sum(), width), lengths);
            return on(
                            x -> {
                                Attention.Memory memory = layer.remember(frames);
                                return layer.apply(
                                                layer.apply(x, memory, sequences)
                                                        .context(),
                                                memory,
                                                sequences)
                                        .context();
                            },
                            sequences.length,
                            width)
                    .build(inputs);
        };
    }

    private static Sample eluNorm(int channels, EluNorm.Over over) {
        return inputs -> {
            EluNorm layer = new EluNorm(inputs, channels, over);
            scatter(inputs);
            return on(x -> layer.apply(new Sequences(x, 130, 1)).frames(), 131, channels)
                    .build(inputs);
        };
    }

    private static Sample batchNorm(int rows, int channels, double slope) {
        return inputs -> {
            BatchNorm trained = new BatchNorm(inputs.child("trained"), channels, slope);
            BatchNorm tested = new BatchNorm(inputs.child("tested"), channels, slope);
            scatter(inputs);
            Tensor x = inputs.create("x", ANY, rows, channels);
            return () -> List.of(trained.apply(x, true), tested.apply(x, false));
        };
    }

    /** Moves gains and shifts away from the 1 and 0 that would hide a mistake. */
    static void scatter(Parameters parameters) {
        Map<String, HostTensor> values = parameters.save();
        Random random = new Random(1);
        for (HostTensor tensor : values.values()) {
            for (int i = 0; i < tensor.values().length; i++) {
                tensor.values()[i] += random.nextFloat() - 0.5f;
            }
        }
        parameters.load(values);
    }
}
