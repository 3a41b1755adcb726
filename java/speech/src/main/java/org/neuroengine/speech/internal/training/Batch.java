package org.neuroengine.speech.internal.training;

import java.util.List;
import java.util.function.BiFunction;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Sequences;
import org.neuroengine.speech.internal.recipe.Recipe;

/**
 * Examples [from, to) of a batch, which is all of it unless memory is short.
 *
 * @param tap sees the features on the device before any layer does
 */
public record Batch<E>(
        List<E> whole,
        int from,
        int to,
        long seed,
        boolean training,
        Recipe.Augmentation augmentation,
        BiFunction<List<Input>, Sequences, Sequences> tap) {
    public static <E> Batch<E> forTraining(
            List<E> whole, int from, int to, long seed, Recipe.Augmentation augmentation) {
        return new Batch<>(whole, from, to, seed, true, augmentation, (inputs, features) -> features);
    }

    /** A whole batch, without dropout. */
    public static <E> Batch<E> forTesting(List<E> examples) {
        return tapped(examples, 0, examples.size(), (inputs, features) -> features);
    }

    public static <E> Batch<E> tapped(
            List<E> whole, int from, int to, BiFunction<List<Input>, Sequences, Sequences> tap) {
        return new Batch<>(whole, from, to, 0, false, Recipe.Augmentation.NONE, tap);
    }

    public List<E> part() {
        return whole.subList(from, to);
    }

    /** For one forward pass. */
    public Dropout dropout() {
        return training ? Dropout.seeded(seed, from) : Dropout.off();
    }
}
