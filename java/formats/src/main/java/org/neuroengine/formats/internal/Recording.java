package org.neuroengine.formats.internal;

/** Sampled channels in a file, read a piece at a time. For one thread. */
public interface Recording extends AutoCloseable {
    Contents contents();

    /**
     * Samples [from, from + count) of some channels of one rate, as [count, channels.length], in each channel's unit.
     * Samples are counted across any gaps.
     */
    float[] read(int[] channels, long from, int count);

    /** Whether opening it and reading any range cost little more than that range, so that nobody need keep a copy. */
    default boolean seeks() {
        return false;
    }

    @Override
    void close();
}
