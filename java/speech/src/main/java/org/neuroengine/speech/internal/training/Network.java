package org.neuroengine.speech.internal.training;

import java.util.Map;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Tensor;

/** A model that learns from examples of type E. */
public interface Network<E> {
    /** The key of the loss that is minimised. */
    String LOSS = "loss";

    Parameters parameters();

    /**
     * Scalars under {@link #LOSS} and any other names worth plotting. Each is the part's share of the whole batch's
     * value, so that the shares add up to it.
     */
    Map<String, Tensor> losses(Batch<E> batch);
}
