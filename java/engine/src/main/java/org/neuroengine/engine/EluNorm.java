package org.neuroengine.engine;

import java.util.ArrayList;
import java.util.List;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.FusedKernels;

/** Normalisation to mean 0 and variance 1, a {@code gain} and a {@code shift} for each channel, and then ELU. */
public final class EluNorm {
    private final Tensor gain;
    private final Tensor shift;
    private final Over over;

    /** The values that share a mean and a variance. */
    public enum Over {
        /** The channels of one frame, so that no frame depends on another. */
        FRAME,
        /** All frames and channels of one sequence. */
        SEQUENCE
    }

    public EluNorm(Parameters parameters, int channels, Over over) {
        gain = parameters.create("gain", Init.constant(1), channels);
        shift = parameters.create("shift", Init.constant(0), channels);
        this.over = over;
    }

    public Sequences apply(Sequences x) {
        Rule.require(
                x.width() == gain.size(0),
                "norm: frames must have %d values, got %s",
                gain.size(0),
                x.frames().shape());
        if (over == Over.SEQUENCE) {
            List<Tensor> parts = new ArrayList<>();
            int start = 0;
            for (int length : x.lengths()) {
                Tensor row = x.frames().slice(0, start, start + length).reshape(1, length * x.width());
                parts.add(standardised(row).reshape(length, x.width()));
                start += length;
            }
            return x.map(frames -> activated(Tensor.concat(0, parts)));
        }
        return x.map(frames -> gain.backend()
                .fused()
                .map(kernels -> fused(kernels, frames))
                .orElseGet(() -> activated(standardised(frames))));
    }

    private static Tensor standardised(Tensor rows) {
        Tensor centred = rows.subtract(rows.mean(1).reshape(rows.size(0), 1));
        return centred.divide(
                centred.square().mean(1).add(FusedKernels.NORM_EPSILON).sqrt().reshape(rows.size(0), 1));
    }

    private Tensor activated(Tensor standardised) {
        return standardised.multiply(gain).add(shift).elu();
    }

    private Tensor fused(FusedKernels kernels, Tensor x) {
        Tensor y = x.like();
        List<Tensor> inputs = List.of(x, gain, shift);
        FusedKernels.NormBackward backward = x.device()
                .withWorkspace(
                        inputs,
                        workspace -> kernels.eluNorm(
                                x.size(0),
                                x.size(1),
                                gain.beside(x),
                                new Affine(gain.storage(), shift.storage()),
                                y.storage(),
                                workspace));
        x.device()
                .record(
                        inputs,
                        List.of(y),
                        flow -> flow.fill(slots -> backward.run(
                                flow.of(y).storage(), slots.of(x), new Affine(slots.of(gain), slots.of(shift)))));
        return y;
    }
}
