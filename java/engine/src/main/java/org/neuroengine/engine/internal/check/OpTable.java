package org.neuroengine.engine.internal.check;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.engine.Convolution;
import org.neuroengine.engine.Convolution.Padding;
import org.neuroengine.engine.Directions;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Embedding;
import org.neuroengine.engine.Filterbank;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Lstm;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.engine.internal.check.Op.Sample;

/** Every op, at sizes where kernels go wrong: 1, primes, a vector's width ± 1, and past each block and task size. */
public final class OpTable {
    private static final int[][] SHAPES = {{}, {1}, {3, 7}, {2, 9}, {15}, {16}, {2, 3, 17}, {31}, {33}, {131, 257}};
    private static final int[][][] PAIRS = {
        {{}, {}},
        {{17}, {17}},
        {{5, 33}, {33}},
        {{5, 1}, {1, 15}},
        {{2, 1, 7}, {3, 1}},
        {{}, {3, 16}},
        {{3, 1, 4}, {3, 5, 4}},
        {{131, 257}, {131, 1}},
        {{131, 257}, {131, 257}}
    };
    /** m, k, n. */
    private static final int[][] PRODUCTS = {
        {1, 1, 1},
        {1, 17, 33},
        {5, 7, 15},
        {6, 16, 32},
        {7, 31, 65},
        {13, 513, 31},
        {67, 131, 97},
        {1031, 3, 5},
        {3, 5, 1061},
        {7, 521, 293}
    };

    private static final Init ANY = Init.uniform(2);
    private static final Init POSITIVE = random -> 0.5 + random.nextDouble();
    private static final Init AWAY_FROM_ZERO = random -> (random.nextBoolean() ? 1 : -1) * POSITIVE.draw(random);

    private OpTable() {}

    public static List<Op> all() {
        return Stream.of(elementwise(), reductions(), layout(), layers())
                .flatMap(List::stream)
                .toList();
    }

    private static List<Op> elementwise() {
        return List.of(
                binary("Tensor.add", Tensor::add),
                binary("Tensor.subtract", Tensor::subtract),
                binary("Tensor.multiply", Tensor::multiply),
                binary("Tensor.divide", Tensor::divide),
                unary("Tensor.add (number)", ANY, x -> x.add(0.3)),
                unary("Tensor.multiply (number)", ANY, x -> x.multiply(-1.7)),
                unary("Tensor.square", ANY, Tensor::square),
                unary("Tensor.sqrt", POSITIVE, Tensor::sqrt),
                unary("Tensor.exp", ANY, Tensor::exp),
                unary("Tensor.log", POSITIVE, Tensor::log),
                unary("Tensor.tanh", Init.uniform(5), Tensor::tanh),
                unary("Tensor.sigmoid", Init.uniform(9), Tensor::sigmoid),
                unary("Tensor.relu", AWAY_FROM_ZERO, Tensor::relu));
    }

    private static List<Op> reductions() {
        return List.of(
                unary("Tensor.sum", POSITIVE, Tensor::sum),
                unary("Tensor.mean", POSITIVE, Tensor::mean),
                Op.of("Tensor.sum (axis)", alongAxes(Tensor::sum))
                        .refuses("no axis 2 in [3, 4]", on(x -> x.sum(2), 3, 4)),
                Op.of("Tensor.mean (axis)", alongAxes(Tensor::mean)),
                Op.of(
                                "Tensor.matmul",
                                Stream.of(PRODUCTS)
                                        .map(s -> on(Tensor::matmul, new int[] {s[0], s[1]}, new int[] {s[1], s[2]})))
                        .refuses(
                                "inner sizes must agree, got [2, 3] and [4, 5]",
                                on(Tensor::matmul, new int[] {2, 3}, new int[] {4, 5})),
                Op.of("Tensor.logSoftmax", Stream.of(SHAPES).skip(1).map(shape -> on(Tensor::logSoftmax, shape))),
                Op.of(
                                "Tensor.crossEntropy",
                                IntStream.of(1, 2, 15, 16, 17, 125, 1806)
                                        .mapToObj(classes -> on(
                                                x -> x.multiply(classes == 17 ? 60 : 1)
                                                        .crossEntropy(cycle(11, classes)),
                                                11,
                                                classes)))
                        .refuses("no class 3 in [1, 3]", on(x -> x.crossEntropy(new int[] {3}), 1, 3))
                        .refuses("a label for each row", on(x -> x.crossEntropy(new int[] {0}), 2, 3)));
    }

    private static List<Op> layout() {
        return List.of(
                unary("Tensor.reshape", ANY, x -> x.reshape(1, x.shape().elements()))
                        .refuses("[5] does not hold the values of [2, 3]", on(x -> x.reshape(5), 2, 3)),
                Op.of("Tensor.transpose", alongAxes((x, axis) -> x.transpose(axis, -1))),
                Op.of("Tensor.slice", alongAxes((x, axis) -> x.slice(axis, x.size(axis) / 2, x.size(axis))))
                        .refuses("[1, 4) is not within axis 1 of [2, 3]", on(x -> x.slice(1, 1, 4), 2, 3)),
                Op.of(
                                "Tensor.concat",
                                alongAxes((x, axis) -> Tensor.concat(
                                        axis, List.of(x, x.slice(axis, 0, 1).exp(), x))))
                        .refuses(
                                "got [2, 3] and [2, 4]",
                                on((a, b) -> Tensor.concat(0, List.of(a, b)), new int[] {2, 3}, new int[] {2, 4})),
                Op.of(
                                "Tensor.gather",
                                Stream.of(
                                        on(x -> x.gather(0), 1),
                                        on(x -> x.gather(2, -1, 0, 2, 2), 4, 17),
                                        on(x -> x.gather(cycle(601, 53)), 53, 3, 43)))
                        .refuses("no row 2 in [2, 3]", on(x -> x.gather(2), 2, 3)),
                Op.of(
                                "Sequences.reversed",
                                Stream.of(on(
                                        x -> new Sequences(x, 3, 1, 7)
                                                .reversed()
                                                .frames(),
                                        11,
                                        17)))
                        .refuses("add up to 4", on(x -> new Sequences(x, 3, 1).frames(), 5, 2)));
    }

    private static List<Op> layers() {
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
                Op.of(
                                "Lstm.apply",
                                Stream.of(Directions.values())
                                        .flatMap(directions -> Stream.of(
                                                lstm(1, 1, directions, false, 1),
                                                lstm(3, 15, directions, true, 2, 5, 1, 5),
                                                lstm(17, 16, directions, false, 7, 3),
                                                lstm(
                                                        5,
                                                        17,
                                                        directions,
                                                        true,
                                                        IntStream.of(cycle(53, 4))
                                                                .map(i -> i + 1)
                                                                .toArray()),
                                                lstm(2, 64, directions, false, 2, 2),
                                                lstm(7, 131, directions, true, 3, 2))))
                        .refuses("frames must have 3 values", inputs -> {
                            Lstm layer = new Lstm(inputs, 3, 2, Directions.BOTH);
                            return on(
                                            x -> layer.apply(new Sequences(x, 2))
                                                    .outputs()
                                                    .frames(),
                                            2,
                                            4)
                                    .build(inputs);
                        }),
                Op.of(
                                "Filterbank.apply",
                                Stream.of(filterbank(1, 1, 31, 1), filterbank(8, 2, 331, 17), filterbank(5, 3, 47, 33)))
                        .refuses("at least 31 samples", filterbank(1, 1, 30, 1)));
    }

    private static Op unary(String name, Init values, UnaryOperator<Tensor> op) {
        return Op.of(name, Stream.of(SHAPES).map(shape -> on(values, op, shape)));
    }

    private static Op binary(String name, BinaryOperator<Tensor> op) {
        return Op.of(
                        name,
                        Stream.of(PAIRS).flatMap(pair -> Stream.of(on(op, pair[0], pair[1]), on(op, pair[1], pair[0]))))
                .refuses("got [2, 3] and [2]", on(op, new int[] {2, 3}, new int[] {2}));
    }

    private static Stream<Sample> alongAxes(BiFunction<Tensor, Integer, Tensor> op) {
        return Stream.of(new int[][] {{1}, {3, 1, 17}, {5, 15, 2}, {37, 521}})
                .flatMap(shape -> IntStream.range(0, shape.length).mapToObj(axis -> on(x -> op.apply(x, axis), shape)));
    }

    private static Sample on(UnaryOperator<Tensor> op, int... shape) {
        return on(ANY, op, shape);
    }

    private static Sample on(Init values, UnaryOperator<Tensor> op, int... shape) {
        return inputs -> {
            Tensor x = inputs.create("x", values, shape);
            return () -> List.of(op.apply(x));
        };
    }

    private static Sample on(BinaryOperator<Tensor> op, int[] first, int[] second) {
        return inputs -> {
            Tensor other = inputs.create("other", AWAY_FROM_ZERO, second);
            return on(x -> op.apply(x, other), first).build(inputs);
        };
    }

    private static int[] cycle(int count, int limit) {
        return IntStream.range(0, count).map(i -> i * 37 % limit).toArray();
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

    private static Sample lstm(int width, int hidden, Directions directions, boolean hasState, int... lengths) {
        return inputs -> {
            Lstm layer = new Lstm(inputs, width, hidden, directions);
            Sequences x =
                    new Sequences(inputs.create("x", ANY, IntStream.of(lengths).sum(), width), lengths);
            int[] shape = {lengths.length, directions == Directions.BOTH ? 2 * hidden : hidden};
            Lstm.State state =
                    hasState ? new Lstm.State(inputs.create("h", ANY, shape), inputs.create("c", ANY, shape)) : null;
            return () -> {
                Lstm.Result result = state == null ? layer.apply(x) : layer.apply(x, state);
                return List.of(
                        result.outputs().frames(),
                        result.last().hidden(),
                        result.last().cell());
            };
        };
    }

    private static Sample filterbank(int bands, int stride, int samples, int channels) {
        List<Filterbank.Band> windows = IntStream.range(0, bands)
                .mapToObj(band -> new Filterbank.Band(0.2 + 0.02 * band, 0.05 + 0.01 * band))
                .toList();
        return on(new Filterbank(windows, stride)::apply, samples, channels);
    }
}
