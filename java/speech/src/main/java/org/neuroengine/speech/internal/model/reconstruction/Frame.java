package org.neuroengine.speech.internal.model.reconstruction;

import java.nio.FloatBuffer;
import java.util.List;
import org.neuroengine.engine.Series;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Input;

/** A window of features, and the normalised mels at its centre. */
public record Frame(Input input, FloatBuffer target) implements Example {
    @Override
    public List<Series> series() {
        return List.of(input, Series.of(target, target.remaining()));
    }
}
