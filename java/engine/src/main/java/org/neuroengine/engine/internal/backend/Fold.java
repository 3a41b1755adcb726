package org.neuroengine.engine.internal.backend;

/** A tensor seen as [outer, size, inner] around one of its axes. */
public record Fold(int outer, int size, int inner) {}
