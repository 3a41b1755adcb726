package org.neuroengine.engine.internal.backend;

/**
 * A batch normalisation of [rows, channels].
 *
 * @param slope multiplies the negative outputs
 * @param mean [channels], which the forward pass writes
 * @param variance the same, not corrected for bias
 */
public record Normalising(int rows, int channels, float slope, Storage mean, Storage variance) {}
