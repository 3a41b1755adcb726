package org.neuroengine.speech.internal.model.ctc;

import java.util.List;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;

/** The layers that give each frame its context. */
interface Encoder {
    /** Of a frame of any layer's output. */
    int width();

    /** Each layer's output. */
    List<Sequences> apply(Sequences frames, Dropout dropout);

    /** Makes a layer's output ready to be classified. */
    Tensor finish(Tensor output);

    /** Of a causal encoder: one more frame [1, width] of a stream. At the start there is no memory. */
    Next next(Tensor frame, List<Tensor> memory);

    /** The last layer's output, and what each layer remembers, which never outgrows a fixed size. */
    record Next(Tensor output, List<Tensor> memory) {}

    /** Replaces the first weights with any that are too dear to draw for a model that is only loaded. */
    default void initialise(long seed) {}
}
