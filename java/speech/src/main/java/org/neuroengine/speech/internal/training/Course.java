package org.neuroengine.speech.internal.training;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a network learns from, and how it is watched.
 *
 * @param monitor scores the averaged network now and then; its numbers are recorded and decide nothing
 * @param validation a loss to take after each epoch, by which training stops and the best weights are kept
 * @param patience the epochs that it may fail to fall
 */
public record Course<E, N>(
        List<E> examples,
        Function<N, Map<String, Double>> monitor,
        @Nullable ToDoubleFunction<N> validation,
        int patience) {
    public Course(List<E> examples, Function<N, Map<String, Double>> monitor) {
        this(examples, monitor, null, 0);
    }
}
