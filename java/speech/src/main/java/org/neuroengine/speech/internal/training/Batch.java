package org.neuroengine.speech.internal.training;

import java.util.List;
import org.neuroengine.engine.Dropout;

/** Examples [from, to) of a batch, which is all of it unless memory is short. */
public record Batch<E>(List<E> whole, int from, int to, long seed, boolean training) {
    /** A whole batch, without dropout. */
    public static <E> Batch<E> forTesting(List<E> examples) {
        return new Batch<>(examples, 0, examples.size(), 0, false);
    }

    public List<E> part() {
        return whole.subList(from, to);
    }

    /** For one forward pass. */
    public Dropout dropout() {
        return training ? Dropout.seeded(seed, from) : Dropout.off();
    }
}
