package org.neuroengine.speech.internal.recipe;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;

/** A recipe's model section, whose keys depend on its {@code kind}. The built-in recipe of each kind describes them. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
    @JsonSubTypes.Type(value = EncoderDecoderSettings.class, name = "encoder-decoder"),
    @JsonSubTypes.Type(value = Wav2VecSettings.class, name = "wav2vec"),
    @JsonSubTypes.Type(value = CtcSettings.class, name = "ctc"),
    @JsonSubTypes.Type(value = HmmSettings.class, name = "hmm"),
    @JsonSubTypes.Type(value = ReconstructionSettings.class, name = "reconstruction")
})
public sealed interface ModelSettings
        permits EncoderDecoderSettings, Wav2VecSettings, CtcSettings, HmmSettings, ReconstructionSettings {
    /** The samples of features at one rate that make a frame at about another. */
    static int stride(double featureRate, double frameRate) {
        return (int) Math.max(1, Math.round(featureRate / frameRate));
    }
}
