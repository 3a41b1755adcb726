package org.neuroengine.speech.internal.model.wav2vec;

import com.fasterxml.jackson.annotation.JsonTypeName;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.support.settings.Require;

/** The sizes and the loss of wav2vec. */
@JsonTypeName("wav2vec")
public record Wav2VecSettings(
        int width, String normalisation, int lags, int negatives, int segmentSamples, int patience)
        implements ModelSettings {
    public Wav2VecSettings {
        Require.within("width", width, 2, 4096);
        Require.oneOf("normalisation", normalisation, "frame", "segment");
        Require.within("lags", lags, 1, 64);
        Require.within("negatives", negatives, 1, 1000);
        Require.within("segment_samples", segmentSamples, 600, 1e7);
        Require.within("patience", patience, 1, 1e6);
    }
}
