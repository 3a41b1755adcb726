package org.neuroengine.engine;

/**
 * A device's memory counters.
 *
 * @param liveBytes held by open tensors
 * @param peakBytes the most that was ever live
 * @param pooledBytes free, and kept for reuse
 * @param allocations how often the pool had to ask the hardware for a block
 */
public record MemoryUse(long liveBytes, long peakBytes, long pooledBytes, long allocations) {}
