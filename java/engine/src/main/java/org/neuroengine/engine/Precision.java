package org.neuroengine.engine;

/** The numbers that matrix products multiply. Weights, sums and everything else are float32 either way. */
public enum Precision {
    FLOAT32,
    BFLOAT16,
    /** Float32's range with 11 significant bits, on the tensor cores of an NVIDIA GPU. */
    TENSOR_FLOAT32
}
