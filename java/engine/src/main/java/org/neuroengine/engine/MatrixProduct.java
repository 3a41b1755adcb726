package org.neuroengine.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.Product;

/** y = x · w + bias, with the leading axes of x as rows. */
final class MatrixProduct {
    private MatrixProduct() {}

    static Tensor apply(Tensor x, Tensor w, @Nullable Tensor bias) {
        Rule.require(
                x.shape().rank() >= 1 && w.shape().rank() == 2,
                "matmul: needs [..., k] and [k, n], got %s and %s",
                x.shape(),
                w.shape());
        Rule.require(x.size(-1) == w.size(0), "matmul: inner sizes must agree, got %s and %s", x.shape(), w.shape());
        int k = w.size(0);
        int n = w.size(1);
        int m = x.shape().elements() / k;
        Tensor y = multiply(
                new Product(m, n, k, false, false),
                x,
                w,
                bias,
                x.shape().with(x.shape().rank() - 1, n));
        x.device().record(bias == null ? List.of(x, w) : List.of(x, w, bias), List.of(y), flow -> {
            Tensor g = flow.of(y);
            flow.give(x, () -> multiply(new Product(m, k, n, false, true), g, w, null, x.shape()));
            flow.give(w, () -> multiply(new Product(k, n, m, true, false), x, g, null, w.shape()));
            if (bias != null) {
                flow.give(bias, () -> g.reshape(m, n).sum(0));
            }
        });
        return y;
    }

    private static Tensor multiply(Product product, Tensor a, Tensor b, @Nullable Tensor bias, Shape shape) {
        Tensor c = a.device().empty(shape);
        a.backend().multiply(product, a.storage(), a.beside(b), bias == null ? null : a.beside(bias), c.storage());
        return c;
    }
}
