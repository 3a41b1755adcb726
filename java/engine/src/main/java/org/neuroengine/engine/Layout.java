package org.neuroengine.engine;

import java.util.List;
import java.util.stream.IntStream;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Broadcast;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.Slab;

/** Ops that move values without computing any. In each, g is the gradient of the result y. */
final class Layout {
    private Layout() {}

    static Tensor reshape(Tensor x, Shape shape) {
        Rule.require(
                shape.elements() == x.shape().elements(),
                "reshape: %s does not hold the values of %s",
                shape,
                x.shape());
        return x.device().current().view(x, shape).from(x, g -> reshape(g, x.shape()));
    }

    static Tensor transpose(Tensor x, int first, int second) {
        int[] strides = x.shape().strides();
        strides[first] = x.shape().strides()[second];
        strides[second] = x.shape().strides()[first];
        int[] sizes = x.shape().toArray();
        sizes[first] = x.size(second);
        sizes[second] = x.size(first);
        return strided(x, Shape.of(sizes), strides).from(x, g -> transpose(g, first, second));
    }

    /** A dense copy of x read with other strides. */
    static Tensor strided(Tensor x, Shape shape, int[] strides) {
        Tensor y = x.device().empty(shape);
        Broadcast layout = Broadcast.merged(shape.toArray(), strides, strides);
        x.backend().zip(Binary.FIRST, layout, x.storage(), x.storage(), y.storage());
        return y;
    }

    static Tensor slice(Tensor x, int axis, int from, int to) {
        Rule.require(
                0 <= from && from < to && to <= x.size(axis),
                "slice: [%d, %d) is not within axis %d of %s",
                from,
                to,
                axis,
                x.shape());
        Slab slab = slab(x.shape(), axis, from, to);
        Tensor y = x.device().empty(x.shape().with(axis, to - from));
        x.backend().copy(slab, x.storage(), y.storage());
        return y.from(x, g -> {
            Tensor dx = x.device().full(0, x.shape());
            x.backend().copy(slab.reversed(), g.storage(), dx.storage());
            return dx;
        });
    }

    static Tensor concat(int anyAxis, List<Tensor> parts) {
        Rule.require(!parts.isEmpty(), "concat: there must be at least one tensor");
        Tensor first = parts.get(0);
        int axis = first.shape().axis("concat", anyAxis);
        int[] starts = new int[parts.size() + 1];
        for (int i = 0; i < parts.size(); i++) {
            Shape shape = parts.get(i).shape();
            Rule.require(
                    shape.rank() == first.shape().rank()
                            && shape.without(axis).equals(first.shape().without(axis)),
                    "concat: shapes may differ only along axis %d, got %s and %s",
                    axis,
                    first.shape(),
                    shape);
            starts[i + 1] = starts[i] + shape.size(axis);
        }
        Tensor y = first.device().empty(first.shape().with(axis, starts[parts.size()]));
        for (int i = 0; i < parts.size(); i++) {
            y.backend()
                    .copy(
                            slab(y.shape(), axis, starts[i], starts[i + 1]).reversed(),
                            y.beside(parts.get(i)),
                            y.storage());
        }
        y.device()
                .record(
                        parts,
                        List.of(y),
                        flow -> IntStream.range(0, parts.size())
                                .forEach(i -> flow.give(
                                        parts.get(i), () -> slice(flow.of(y), axis, starts[i], starts[i + 1]))));
        return y;
    }

    /** The copy from part of a whole to a dense tensor. */
    private static Slab slab(Shape whole, int axis, int from, int to) {
        Fold fold = whole.around(axis);
        int width = (to - from) * fold.inner();
        return new Slab(fold.outer(), width, from * fold.inner(), fold.size() * fold.inner(), 0, width);
    }

    static Tensor gather(Tensor x, int[] rows) {
        Fold fold = x.shape().around(x.shape().axis("gather", 0));
        for (int row : rows) {
            if (row < -1 || row >= fold.size()) {
                throw new IllegalArgumentException("gather: there is no row " + row + " in " + x.shape());
            }
        }
        Tensor y = x.device().empty(x.shape().with(0, rows.length));
        x.backend().gather(x.storage(), rows, fold.inner(), y.storage());
        return y.from(x, g -> {
            Tensor dx = x.device().full(0, x.shape());
            x.backend().scatterAdd(g.storage(), rows, fold.inner(), dx.storage());
            return dx;
        });
    }
}
