package org.neuroengine.engine.internal.backend;

/** A block of a back end's memory. Only the back end that made it can look inside. */
public interface Storage {}
