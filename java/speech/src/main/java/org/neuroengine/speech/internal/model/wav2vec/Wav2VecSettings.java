package org.neuroengine.speech.internal.model.wav2vec;

import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.support.settings.Require;

/**
 * The sizes and the loss of wav2vec.
 *
 * @param segmentSamples takes the place of {@code segmentSeconds}
 * @param revision 1 is the method that the first stored models and checkpoints hold: strides fixed in samples, negatives
 *     from anywhere in the segment, and transcribed recordings in pretraining whenever test blocks are named
 */
@JsonTypeName("wav2vec")
public record Wav2VecSettings(
        int width,
        int encoderLayers,
        String compression,
        String normalisation,
        int lags,
        int negatives,
        double segmentSeconds,
        @Nullable Integer segmentSamples,
        int patience,
        int revision)
        implements ModelSettings {
    public Wav2VecSettings {
        Require.within("width", width, 2, 4096);
        Require.oneOf("encoder_layers", String.valueOf(encoderLayers), "1", "3");
        Require.oneOf("compression", compression, "none", "log");
        Require.oneOf("normalisation", normalisation, "frame", "segment");
        Require.within("lags", lags, 1, 64);
        Require.within("negatives", negatives, 1, 1000);
        Require.within("segment_seconds", segmentSeconds, 0.1, 3600);
        if (segmentSamples != null) {
            Require.within("segment_samples", segmentSamples, 10, 1e7);
        }
        Require.within("patience", patience, 1, 1e6);
        Require.within("revision", revision, 1, 2);
    }

    /** Weights of the first revision make sense only in its network, whatever the built-in recipes now say. */
    @Override
    public List<String> keptFrom(ModelSettings earlier) {
        List<String> keys = new ArrayList<>();
        if (earlier instanceof Wav2VecSettings old && old.revision < revision) {
            keys.addAll(List.of("model.revision", "model.encoder_layers", "model.compression", "pipeline.z_score"));
            keys.add("model.segment_seconds");
            if (segmentSamples == null) {
                keys.add("model.segment_samples");
            }
        }
        return keys;
    }

    /** The seconds of the longest segment, for features at a rate in Hz. */
    double longestSegment(double rate) {
        return segmentSamples == null ? segmentSeconds : segmentSamples / rate;
    }
}
