package org.neuroengine.speech.internal.model.encoderdecoder;

import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.support.settings.Require;

/** The sizes and losses of the encoder-decoder. */
@JsonTypeName("encoder-decoder")
public record EncoderDecoderSettings(
        double frameRate,
        int filters,
        String cell,
        int layers,
        int hidden,
        int embedding,
        int attention,
        double dropout,
        double recurrentDropout,
        String auxiliary,
        int auxiliaryHidden,
        double auxiliaryWeight,
        String loss,
        double maxSeconds,
        @Nullable String vocabulary)
        implements ModelSettings {
    public EncoderDecoderSettings {
        Require.within("frame_rate", frameRate, 0.01, 1e6);
        Require.within("filters", filters, 1, 8192);
        Require.oneOf("cell", cell, "lstm", "gru");
        Require.within("layers", layers, 1, 32);
        Require.within("hidden", hidden, 1, 4096);
        Require.within("embedding", embedding, 1, 8192);
        Require.within("attention", attention, 0, 8192);
        Require.within("dropout", dropout, 0, 0.99);
        Require.within("recurrent_dropout", recurrentDropout, 0, 0.99);
        Require.oneOf("auxiliary", auxiliary, "mfcc", "phonemes", "none");
        Require.within("auxiliary_hidden", auxiliaryHidden, 1, 8192);
        Require.within("auxiliary_weight", auxiliaryWeight, 0, 1e6);
        Require.oneOf("loss", loss, "mean", "sum");
        Require.within("max_seconds", maxSeconds, 0.01, 1e6);
    }

    /** Without attention the decoder sees only the last state, so the encoder reads the sentence's start last. */
    public boolean reverses() {
        return attention == 0;
    }

    @Override
    public List<String> fileKeys() {
        return List.of("vocabulary");
    }
}
