package org.neuroengine.speech.internal.training;

import java.util.List;
import org.neuroengine.engine.Series;

/** Something to learn from or to decode. */
public interface Example {
    Input input();

    /** All of it that a training step copies to the device: the input, and any targets that are not labels. */
    default List<Series> series() {
        return List.of(input());
    }
}
