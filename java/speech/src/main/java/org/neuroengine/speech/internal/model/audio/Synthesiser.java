package org.neuroengine.speech.internal.model.audio;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.neuroengine.signal.internal.audio.MelScale;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.support.work.Context;

/** A model that gives the sound of speech. */
public interface Synthesiser extends Model {
    /** A log-mel spectrogram [frames, bands], and its audio at {@link MelScale#RATE}. */
    record Speech(float[] mels, int bands, float[] audio) {}

    /** Needs no audio. The consumer is given each trial's position. */
    void reconstruct(List<Trial> trials, Context context, ObjIntConsumer<Speech> consumer);

    /** Each trial as it was said and as it is reconstructed. */
    List<Rendition> render(List<Trial> trials, Context context);
}
