package org.neuroengine.engine.internal.cpu;

import org.neuroengine.engine.internal.backend.Storage;

/** The CPU's storage. */
record Floats(float[] values) implements Storage {
    static float[] of(Storage storage) {
        return ((Floats) storage).values();
    }
}
