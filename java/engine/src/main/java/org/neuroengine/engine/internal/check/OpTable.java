package org.neuroengine.engine.internal.check;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.engine.Init;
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
    static final int[][] PRODUCTS = {
        {1, 1, 1},
        {1, 17, 33},
        {5, 7, 15},
        {6, 16, 32},
        {7, 31, 65},
        {13, 513, 31},
        {67, 131, 97},
        {1031, 3, 5},
        {3, 5, 1061},
        {7, 521, 293},
        {2, 1031, 37}
    };

    static final Init ANY = Init.uniform(2);
    private static final Init POSITIVE = random -> 0.5 + random.nextDouble();
    private static final Init AWAY_FROM_ZERO = random -> (random.nextBoolean() ? 1 : -1) * POSITIVE.draw(random);

    private OpTable() {}

    public static List<Op> all() {
        return Stream.of(
                        elementwise(),
                        reductions(),
                        layout(),
                        InputOps.all(),
                        UpdateOps.all(),
                        LayerOps.all(),
                        TransformerOps.all(),
                        LossOps.all())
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
                unary("Tensor.relu", AWAY_FROM_ZERO, Tensor::relu),
                unary("Tensor.leakyRelu", AWAY_FROM_ZERO, x -> x.leakyRelu(0.25)),
                unary("Tensor.elu", ANY, Tensor::elu),
                unary("Tensor.gelu", Init.normal(4), Tensor::gelu),
                unary("Tensor.softsign", Init.normal(4), Tensor::softsign),
                unary("Tensor.abs", AWAY_FROM_ZERO, Tensor::abs));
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
                        .refuses("add up to 4", on(x -> new Sequences(x, 3, 1).frames(), 5, 2)),
                Op.of(
                                "Sequences.select",
                                Stream.of(on(
                                        x -> new Sequences(x, 3, 1, 7)
                                                .select(2, 0, 2)
                                                .frames(),
                                        11,
                                        17)))
                        .refuses(
                                "there are 1 sequences",
                                on(x -> new Sequences(x, 3).select(1).frames(), 3, 2)),
                Op.of(
                                "Sequences.pooled",
                                IntStream.of(1, 2, 3)
                                        .mapToObj(size -> on(
                                                x -> new Sequences(x, 4, 6)
                                                        .pooled(size)
                                                        .frames(),
                                                10,
                                                17)))
                        .refuses(
                                "fill a window of 4",
                                on(x -> new Sequences(x, 3).pooled(4).frames(), 3, 2)));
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

    static Sample on(UnaryOperator<Tensor> op, int... shape) {
        return on(ANY, op, shape);
    }

    static Sample on(Init values, UnaryOperator<Tensor> op, int... shape) {
        return inputs -> {
            Tensor x = inputs.create("x", values, shape);
            return () -> List.of(op.apply(x));
        };
    }

    static Sample on(BinaryOperator<Tensor> op, int[] first, int[] second) {
        return inputs -> {
            Tensor other = inputs.create("other", AWAY_FROM_ZERO, second);
            return on(x -> op.apply(x, other), first).build(inputs);
        };
    }

    static int[] cycle(int count, int limit) {
        return IntStream.range(0, count).map(i -> i * 37 % limit).toArray();
    }
}
