package org.neuroengine.signal.internal.audio;

/** Turns log-mel frames of {@link MelFormat#VOCODER} into 256 samples each. The same frames give the same samples. */
@FunctionalInterface
public interface Vocoder extends AutoCloseable {
    int HOP = 256;

    float[] speak(float[] frames);

    @Override
    default void close() {}
}
