package org.neuroengine.speech.internal.text;

import java.nio.FloatBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A training example.
 *
 * @param features [samples, channels]
 * @param words without the end token
 * @param mfccs [frames, 13], a row for each of the encoder's frames and in their order; null without audio
 */
public record Sentence(
        FloatBuffer features, int[] words, @Nullable FloatBuffer mfccs) {}
