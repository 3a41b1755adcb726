package org.neuroengine.engine;

import org.neuroengine.engine.internal.backend.Reduction;

/** Ops that fold an axis away. */
final class Reductions {
    private Reductions() {}

    static Tensor sum(Tensor x, int axis) {
        int[] strides = Arithmetic.strides(x.shape().with(axis, 1), x.shape().rank());
        return reduce(Reduction.SUM, x, axis).from(x, g -> Layout.strided(g, x.shape(), strides));
    }

    /** A constant, for shifts that cancel out. */
    static Tensor detachedMax(Tensor x, int axis) {
        return reduce(Reduction.MAX, x, axis);
    }

    private static Tensor reduce(Reduction op, Tensor x, int axis) {
        Tensor y = x.device().empty(x.shape().without(axis));
        x.backend().reduce(op, x.shape().around(axis), x.storage(), y.storage());
        return y;
    }
}
