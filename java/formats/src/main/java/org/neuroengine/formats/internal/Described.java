package org.neuroengine.formats.internal;

/** A recording's samples under another description. */
public record Described(Recording samples, Contents contents) implements Recording {
    @Override
    public float[] read(int[] channels, long from, int count) {
        return samples.read(channels, from, count);
    }

    @Override
    public boolean seeks() {
        return samples.seeks();
    }

    @Override
    public void close() {
        samples.close();
    }
}
