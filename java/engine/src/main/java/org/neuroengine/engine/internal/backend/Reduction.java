package org.neuroengine.engine.internal.backend;

/** Ways to fold an axis into one value. */
public enum Reduction {
    SUM,
    MAX
}
