package org.neuroengine.engine;

import org.jspecify.annotations.Nullable;

/** A fully connected layer: {@code weight} [inputs, outputs], and perhaps {@code bias} [outputs]. */
public final class Linear {
    private final Tensor weight;
    private final @Nullable Tensor bias;

    /** A null {@code bias} leaves it out. */
    public Linear(Parameters parameters, int inputs, int outputs, Init weight, @Nullable Init bias) {
        this.weight = parameters.create("weight", weight, inputs, outputs);
        this.bias = bias == null ? null : parameters.create("bias", bias, outputs);
    }

    /** [..., inputs] to [..., outputs]. */
    public Tensor apply(Tensor x) {
        return MatrixProduct.apply(x, weight, bias);
    }
}
