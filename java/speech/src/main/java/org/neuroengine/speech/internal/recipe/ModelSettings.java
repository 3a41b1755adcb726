package org.neuroengine.speech.internal.recipe;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.neuroengine.speech.internal.model.ctc.CtcSettings;
import org.neuroengine.speech.internal.model.encoderdecoder.EncoderDecoderSettings;
import org.neuroengine.speech.internal.model.hmm.HmmSettings;
import org.neuroengine.speech.internal.model.reconstruction.ReconstructionSettings;
import org.neuroengine.speech.internal.model.wav2vec.Wav2VecSettings;

/** A recipe's model section, whose keys depend on its {@code kind}. The built-in recipe of each kind describes them. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
    @JsonSubTypes.Type(value = EncoderDecoderSettings.class, name = "encoder-decoder"),
    @JsonSubTypes.Type(value = Wav2VecSettings.class, name = "wav2vec"),
    @JsonSubTypes.Type(value = CtcSettings.class, name = "ctc"),
    @JsonSubTypes.Type(value = HmmSettings.class, name = "hmm"),
    @JsonSubTypes.Type(value = ReconstructionSettings.class, name = "reconstruction")
})
public interface ModelSettings {
    /** The samples of features at one rate that make a frame at about another. */
    static int stride(double featureRate, double frameRate) {
        return (int) Math.max(1, Math.round(featureRate / frameRate));
    }
}
