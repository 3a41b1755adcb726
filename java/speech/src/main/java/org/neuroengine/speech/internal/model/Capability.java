package org.neuroengine.speech.internal.model;

/** What a kind of model can do, beyond being trained and scored. */
public enum Capability {
    /** Its models are {@code Transcriber}s. */
    TEXT,
    /** Its models are {@code Rescorer}s, so they can join an ensemble, and their search can be tuned by itself. */
    RESCORING,
    /** Its models are {@code Synthesiser}s. */
    AUDIO,
    /** Its models are {@code Streamer}s. */
    STREAMING,
    /** It can start from another run's weights. */
    TRANSFER,
    /** It learns without labels, and gives other models their features through {@link ModelKind#encoder}. */
    PRETRAINING
}
