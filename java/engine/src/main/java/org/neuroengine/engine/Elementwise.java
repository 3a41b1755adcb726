package org.neuroengine.engine;

import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Unary;

/** Functions of one tensor. In each, g is the gradient of the result y. */
final class Elementwise {
    private Elementwise() {}

    static Tensor affine(Tensor x, double scale, double shift) {
        Tensor y = x.like();
        x.backend().affine(x.storage(), scale, shift, y.storage(), x.shape().elements());
        return y.from(x, g -> scale == 1 ? g : g.multiply(scale));
    }

    static Tensor exp(Tensor x) {
        Tensor y = map(Unary.EXP, x);
        return y.from(x, g -> g.multiply(y));
    }

    static Tensor log(Tensor x) {
        return map(Unary.LOG, x).from(x, g -> g.divide(x));
    }

    static Tensor sqrt(Tensor x) {
        Tensor y = map(Unary.SQRT, x);
        return y.from(x, g -> g.divide(y.multiply(2)));
    }

    static Tensor tanh(Tensor x) {
        Tensor y = map(Unary.TANH, x);
        return y.from(x, g -> g.multiply(affine(y.square(), -1, 1)));
    }

    static Tensor sigmoid(Tensor x) {
        Tensor y = map(Unary.SIGMOID, x);
        return y.from(x, g -> g.multiply(y).multiply(affine(y, -1, 1)));
    }

    static Tensor relu(Tensor x) {
        return map(Unary.RELU, x).from(x, g -> Arithmetic.zip("relu", Binary.GATE, g, x));
    }

    static Tensor abs(Tensor x) {
        return map(Unary.ABS, x)
                .from(
                        x,
                        g -> Arithmetic.zip("abs", Binary.GATE, g, x)
                                .multiply(2)
                                .subtract(g));
    }

    private static Tensor map(Unary op, Tensor x) {
        Tensor y = x.like();
        x.backend().map(op, x.storage(), y.storage(), x.shape().elements());
        return y;
    }
}
