package org.neuroengine.engine.internal.backend;

/** A layer's weights or gains and its biases, or their gradients. */
public record Affine(Storage weight, Storage bias) {}
