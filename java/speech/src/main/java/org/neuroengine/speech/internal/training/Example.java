package org.neuroengine.speech.internal.training;

/** Something to learn from or to decode. */
public interface Example {
    Input input();
}
