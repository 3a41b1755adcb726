package org.neuroengine.speech.internal.model.reconstruction;

import java.nio.FloatBuffer;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Input;

/** A window of features, and the normalised mels at its centre. */
public record Frame(Input input, FloatBuffer target) implements Example {}
