package org.neuroengine.speech.internal.model.reconstruction;

import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.List;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.support.settings.Require;

/** The targets and the networks of speech reconstruction. Each network reads only its own sizes. */
@JsonTypeName("reconstruction")
public record ReconstructionSettings(
        String network,
        double windowSeconds,
        int mels,
        String audio,
        boolean leaveOneOut,
        double dropout,
        int blocks,
        int width,
        int depth,
        int growth,
        double reduction,
        boolean bottleneck,
        int encoderLayers,
        int decoderLayers,
        boolean bidirectional,
        int components,
        double ridge)
        implements ModelSettings {
    public ReconstructionSettings {
        Require.oneOf("network", network, "mlp", "densenet", "seq2seq", "linear");
        Require.within("window_seconds", windowSeconds, 0.001, 10);
        Require.within("mels", mels, 4, 128);
        Require.oneOf("audio", audio, "raw", "denoised");
        Require.within("dropout", dropout, 0, 0.99);
        Require.within("blocks", blocks, 1, 32);
        Require.within("width", width, 1, 8192);
        Require.within("depth", depth, 10, 400);
        Require.within("growth", growth, 1, 1000);
        Require.within("reduction", reduction, 0.01, 1);
        Require.within("encoder_layers", encoderLayers, 1, 32);
        Require.within("decoder_layers", decoderLayers, 1, 32);
        Require.within("components", components, 1, 2000);
        Require.within("ridge", ridge, 0, 1e6);
    }

    /** The spectrogram has the features' rate. */
    @Override
    public List<String> targetKeys() {
        return List.of(
                "model.mels",
                "model.audio",
                "pipeline.name",
                "pipeline.steps",
                "pipeline.feature_rate",
                "pipeline.features");
    }

    @Override
    public String commonMeasure() {
        return Yardstick.MEASURE;
    }

    /** The frames of features at a rate that one spectrogram frame is predicted from. */
    public int windowFrames(double rate) {
        return (int) Math.max(1, Math.round(windowSeconds * rate));
    }
}
