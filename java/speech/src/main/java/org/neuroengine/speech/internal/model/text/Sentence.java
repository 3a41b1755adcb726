package org.neuroengine.speech.internal.model.text;

import java.nio.FloatBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Series;
import org.neuroengine.signal.internal.audio.Mfcc;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Input;

/**
 * A training example. Its targets have a row for each of the encoder's frames, in their order.
 *
 * @param words without the end token
 * @param mfccs [frames, 13]
 * @param phonemes [frames]
 */
public record Sentence(Input input, int[] words, @Nullable FloatBuffer mfccs, int @Nullable [] phonemes)
        implements Example {
    @Override
    public List<Series> series() {
        return mfccs == null ? List.of(input) : List.of(input, Series.of(mfccs, Mfcc.COEFFICIENTS));
    }

    /** Those that have an auxiliary target. */
    public int targetFrames() {
        return mfccs != null ? mfccs.remaining() / Mfcc.COEFFICIENTS : phonemes != null ? phonemes.length : 0;
    }
}
