package org.neuroengine.speech.internal.model.hmm;

import com.fasterxml.jackson.annotation.JsonTypeName;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.support.settings.Require;

/** The sizes of the phoneme HMM. */
@JsonTypeName("hmm")
public record HmmSettings(double frameRate, int windowFrames, int components, double emissionWeight)
        implements ModelSettings {
    public HmmSettings {
        Require.within("frame_rate", frameRate, 0.01, 1e6);
        Require.within("window_frames", windowFrames, 1, 100);
        Require.within("components", components, 1, 2000);
        Require.within("emission_weight", emissionWeight, 1e-3, 1e3);
    }
}
