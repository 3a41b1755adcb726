package org.neuroengine.speech.internal.recipe;

import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.Require;

/** The sizes and losses of the encoder-decoder; {@code lstm.yaml} describes each. */
public record EncoderDecoderSettings(
        double frameRate,
        int filters,
        int layers,
        int hidden,
        int embedding,
        double dropout,
        double recurrentDropout,
        String auxiliary,
        int auxiliaryHidden,
        double auxiliaryWeight,
        double maxSeconds,
        @Nullable String vocabulary)
        implements ModelSettings {
    public EncoderDecoderSettings {
        Require.within("frame_rate", frameRate, 0.01, 1e6);
        Require.within("filters", filters, 1, 8192);
        Require.within("layers", layers, 1, 32);
        Require.within("hidden", hidden, 1, 4096);
        Require.within("embedding", embedding, 1, 8192);
        Require.within("dropout", dropout, 0, 0.99);
        Require.within("recurrent_dropout", recurrentDropout, 0, 0.99);
        Require.oneOf("auxiliary", auxiliary, "mfcc", "none");
        Require.within("auxiliary_hidden", auxiliaryHidden, 1, 8192);
        Require.within("auxiliary_weight", auxiliaryWeight, 0, 1e6);
        Require.within("max_seconds", maxSeconds, 0.01, 1e6);
    }

    /** The convolution's width and stride for features at a rate. */
    public int stride(double rate) {
        return (int) Math.max(1, Math.round(rate / frameRate));
    }
}
