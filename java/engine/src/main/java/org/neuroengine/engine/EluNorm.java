package org.neuroengine.engine;

import java.util.ArrayList;
import java.util.List;

/** Normalisation to mean 0 and variance 1, a {@code gain} and a {@code shift} for each channel, and then ELU. */
public final class EluNorm {
    private final LayerNorm norm;
    private final Over over;

    /** The values that share a mean and a variance. */
    public enum Over {
        /** The channels of one frame, so that no frame depends on another. */
        FRAME,
        /** All frames and channels of one sequence. */
        SEQUENCE
    }

    public EluNorm(Parameters parameters, int channels, Over over) {
        norm = new LayerNorm(parameters, channels);
        this.over = over;
    }

    public Sequences apply(Sequences x) {
        if (over == Over.FRAME) {
            return x.map(frames -> norm.apply(frames, true));
        }
        norm.check(x.frames());
        List<Tensor> parts = new ArrayList<>();
        int start = 0;
        for (int length : x.lengths()) {
            Tensor row = x.frames().slice(0, start, start + length).reshape(1, length * x.width());
            parts.add(LayerNorm.standardised(row).reshape(length, x.width()));
            start += length;
        }
        return x.map(frames -> norm.scaled(Tensor.concat(0, parts)).elu());
    }
}
