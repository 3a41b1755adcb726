package org.neuroengine.engine;

import java.util.List;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.FusedKernels;

/** Normalisation of each row to mean 0 and variance 1, and then a {@code gain} and a {@code shift} for each channel. */
public final class LayerNorm {
    private final Tensor gain;
    private final Tensor shift;

    public LayerNorm(Parameters parameters, int channels) {
        gain = parameters.create("gain", Init.constant(1), channels);
        shift = parameters.create("shift", Init.constant(0), channels);
    }

    /** [rows, channels] to the same. */
    public Tensor apply(Tensor x) {
        return apply(x, false);
    }

    /** With ELU after it, if asked, in the same pass. */
    Tensor apply(Tensor x, boolean elu) {
        check(x);
        return gain.backend()
                .fused()
                .map(kernels -> fused(kernels, x, elu))
                .orElseGet(() -> elu ? scaled(standardised(x)).elu() : scaled(standardised(x)));
    }

    void check(Tensor x) {
        Rule.require(
                x.shape().rank() == 2 && x.size(1) == gain.size(0),
                "norm: frames must have %d values, got %s",
                gain.size(0),
                x.shape());
    }

    static Tensor standardised(Tensor rows) {
        Tensor centred = rows.subtract(rows.mean(1).reshape(rows.size(0), 1));
        return centred.divide(
                centred.square().mean(1).add(FusedKernels.NORM_EPSILON).sqrt().reshape(rows.size(0), 1));
    }

    Tensor scaled(Tensor standardised) {
        return standardised.multiply(gain).add(shift);
    }

    private Tensor fused(FusedKernels kernels, Tensor x, boolean elu) {
        Device device = x.device();
        Tensor y = x.like();
        List<Tensor> inputs = List.of(x, gain, shift);
        Affine affine = new Affine(gain.storage(), shift.storage());
        FusedKernels.NormBackward backward = device.withWorkspace(
                inputs,
                workspace ->
                        kernels.layerNorm(x.size(0), x.size(1), elu, gain.beside(x), affine, y.storage(), workspace));
        device.record(
                inputs,
                List.of(y),
                flow -> flow.fill(slots ->
                        backward.run(flow.of(y).storage(), slots.of(x), new Affine(slots.of(gain), slots.of(shift)))));
        return y;
    }
}
