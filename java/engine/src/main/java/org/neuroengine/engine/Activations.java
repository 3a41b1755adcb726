package org.neuroengine.engine;

import org.neuroengine.engine.internal.backend.Activation;
import org.neuroengine.engine.internal.backend.FusedKernels;

/** GELU and softsign. Their fused versions keep nothing but x for the backward pass. */
final class Activations {
    private Activations() {}

    static Tensor apply(Activation function, Tensor x) {
        return x.backend().fused().map(kernels -> fused(kernels, function, x)).orElseGet(() -> definition(function, x));
    }

    private static Tensor definition(Activation function, Tensor x) {
        Tensor size = x.abs();
        return switch (function) {
            case GELU -> x.relu().subtract(size.multiply(normalTail(size)));
            case SOFTSIGN -> x.divide(size.add(1));
        };
    }

    /** The chance that a normal number exceeds each value, none of which is negative. */
    private static Tensor normalTail(Tensor size) {
        Tensor divisor = size.multiply(Activation.TAIL_SCALE).add(1);
        Tensor series = size.device().full(0, size.shape());
        for (double coefficient : Activation.tailSeries()) {
            series = series.add(coefficient).divide(divisor);
        }
        return series.multiply(size.square().multiply(-0.5).exp()).multiply(Activation.PEAK);
    }

    private static Tensor fused(FusedKernels kernels, Activation function, Tensor x) {
        Tensor y = x.like();
        FusedKernels.InputBackward backward =
                kernels.activate(function, x.storage(), y.storage(), x.shape().elements());
        return y.from(x, g -> {
            Tensor dx = x.like();
            backward.run(g.storage(), dx.storage());
            return dx;
        });
    }
}
