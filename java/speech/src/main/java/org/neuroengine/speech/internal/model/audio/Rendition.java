package org.neuroengine.speech.internal.model.audio;

import java.util.List;
import org.neuroengine.speech.internal.data.Trial;

/**
 * One trial as it was said and as it was reconstructed.
 *
 * @param resynthesised the true spectrogram through the vocoder, which no reconstruction can beat
 * @param brain the features over the same frames
 */
public record Rendition(
        Trial trial, int subject, Sound truth, Sound resynthesised, Sound network, Sound linear, float[] brain) {
    public String text() {
        return String.join(" ", trial.words());
    }

    public static List<Integer> subjects(List<Rendition> renditions) {
        return renditions.stream().map(Rendition::subject).toList();
    }
}
