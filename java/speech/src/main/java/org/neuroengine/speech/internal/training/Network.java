package org.neuroengine.speech.internal.training;

import java.util.Map;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Tensor;

/** A model that learns from examples of type E. */
public interface Network<E extends Example> {
    /** The key of the loss that is minimised. */
    String LOSS = "loss";

    /** The key of the loss on words alone, in a network whose whole loss has other parts too. */
    String WORD_LOSS = "word_loss";

    Parameters parameters();

    /**
     * Scalars under {@link #LOSS} and any other names worth plotting. Each is the part's share of the whole batch's
     * value, so that the shares add up to it.
     */
    Map<String, Tensor> losses(Batch<E> batch);

    /** Whether it has batch statistics, so that a batch must not be split and needs two examples. */
    default boolean needsWholeBatches() {
        return false;
    }
}
