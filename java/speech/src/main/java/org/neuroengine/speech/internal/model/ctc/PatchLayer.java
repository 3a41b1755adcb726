package org.neuroengine.speech.internal.model.ctc;

import static java.util.Objects.requireNonNull;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Convolution;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.LayerNorm;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;

/** One subject's patch embedding: samples [time, channels] to frames [patches, filters]. */
final class PatchLayer {
    private final UnaryOperator<Sequences> layer;

    /** The patch that takes the place of a masked one. */
    private final @Nullable Tensor token;

    PatchLayer(Parameters parameters, CtcSettings settings, Framing framing, int channels) {
        layer = settings.patchNorm()
                ? normalised(parameters, framing, channels, settings.filters())
                : linear(parameters, framing, channels, settings.filters());
        token = settings.learnedMasks() == 0
                ? null
                : parameters.create("mask", Init.normal(1), framing.patch(), channels);
    }

    private static UnaryOperator<Sequences> linear(Parameters parameters, Framing framing, int channels, int filters) {
        Convolution.Size size = new Convolution.Size(channels, filters, framing.patch(), framing.stride());
        return new Convolution(parameters, size, Convolution.Padding.NONE, Init.fanIn(channels * framing.patch()))
                ::apply;
    }

    private static UnaryOperator<Sequences> normalised(
            Parameters parameters, Framing framing, int channels, int filters) {
        int width = channels * framing.patch();
        LayerNorm before = new LayerNorm(parameters.child("before"), width);
        Linear linear = new Linear(parameters, width, filters, Init.fanIn(width), Init.fanIn(width));
        LayerNorm after = new LayerNorm(parameters.child("after"), filters);
        return samples -> framing.patches(samples).map(patches -> after.apply(linear.apply(before.apply(patches))));
    }

    Sequences apply(Sequences samples) {
        return layer.apply(samples);
    }

    /** What a masked patch becomes: [1, filters]. */
    Tensor masked() {
        Tensor patch = requireNonNull(token);
        return apply(new Sequences(patch, patch.size(0))).frames();
    }
}
