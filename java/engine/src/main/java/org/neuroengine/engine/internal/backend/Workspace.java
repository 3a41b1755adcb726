package org.neuroengine.engine.internal.backend;

/** Lends a fused kernel memory that lasts from its forward pass to its backward pass. */
@FunctionalInterface
public interface Workspace {
    Storage take(int elements);
}
