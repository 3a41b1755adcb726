package org.neuroengine.engine;

/** The numbers that matrix products multiply. Weights, sums and everything else are float32 either way. */
public enum Precision {
    FLOAT32,
    BFLOAT16
}
