package org.neuroengine.engine;

/** The ways that a recurrent layer reads its sequences. */
public enum Directions {
    FORWARD,
    /** Forward and backward, with their outputs and states side by side in that order. */
    BOTH;

    int count() {
        return this == BOTH ? 2 : 1;
    }
}
