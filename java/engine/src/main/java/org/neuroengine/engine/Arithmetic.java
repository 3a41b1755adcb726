package org.neuroengine.engine;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Broadcast;

/** Functions of two tensors, with broadcasting. In each, g is the gradient of the result y. */
final class Arithmetic {
    private Arithmetic() {}

    static Tensor add(Tensor a, Tensor b) {
        return derive(zip("add", Binary.ADD, a, b), a, g -> g, b, g -> g);
    }

    static Tensor subtract(Tensor a, Tensor b) {
        return derive(zip("subtract", Binary.SUBTRACT, a, b), a, g -> g, b, g -> g.multiply(-1));
    }

    static Tensor multiply(Tensor a, Tensor b) {
        return derive(zip("multiply", Binary.MULTIPLY, a, b), a, g -> g.multiply(b), b, g -> g.multiply(a));
    }

    static Tensor divide(Tensor a, Tensor b) {
        Tensor y = zip("divide", Binary.DIVIDE, a, b);
        return derive(y, a, g -> g.divide(b), b, g -> g.multiply(y).divide(b).multiply(-1));
    }

    static Tensor zip(String name, Binary op, Tensor a, Tensor b) {
        int[] sizes = new int[Math.max(a.shape().rank(), b.shape().rank())];
        for (int axis = 0; axis < sizes.length; axis++) {
            int first = a.shape().aligned(axis, sizes.length);
            int second = b.shape().aligned(axis, sizes.length);
            Rule.require(
                    first == second || first == 1 || second == 1,
                    "%s: sizes must agree or be 1, counting from the last axis, got %s and %s",
                    name,
                    a.shape(),
                    b.shape());
            sizes[axis] = Math.max(first, second);
        }
        Tensor y = a.device().empty(Shape.of(sizes));
        Broadcast layout = Broadcast.merged(sizes, strides(a.shape(), sizes.length), strides(b.shape(), sizes.length));
        a.backend().zip(op, layout, a.storage(), a.beside(b), y.storage());
        return y;
    }

    /** Strides that stand still along the axes that a shape is stretched over. */
    static int[] strides(Shape shape, int rank) {
        int[] strides = new int[rank];
        System.arraycopy(shape.strides(), 0, strides, rank - shape.rank(), shape.rank());
        Arrays.setAll(strides, axis -> shape.aligned(axis, rank) == 1 ? 0 : strides[axis]);
        return strides;
    }

    private static Tensor derive(Tensor y, Tensor a, UnaryOperator<Tensor> toA, Tensor b, UnaryOperator<Tensor> toB) {
        y.device().record(List.of(a, b), List.of(y), flow -> {
            flow.give(a, () -> shrink(toA.apply(flow.of(y)), a.shape()));
            flow.give(b, () -> shrink(toB.apply(flow.of(y)), b.shape()));
        });
        return y;
    }

    /** Undoes broadcasting by summing over the stretched axes. */
    private static Tensor shrink(Tensor gradient, Shape shape) {
        int rank = gradient.shape().rank();
        Tensor sum = gradient;
        for (int axis = rank - 1; axis >= 0; axis--) {
            if (shape.aligned(axis, rank) < gradient.size(axis)) {
                sum = sum.sum(axis);
            }
        }
        return Layout.reshape(sum, shape);
    }
}
