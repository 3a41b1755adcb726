package org.neuroengine.signal.internal;

import java.util.List;

/** The channels of several signals of one rate side by side, for as long as all of them last. */
public record Joined(List<Signal> parts) implements Signal {
    @Override
    public double rate() {
        return parts.get(0).rate();
    }

    @Override
    public long length() {
        return parts.stream().mapToLong(Signal::length).min().orElseThrow();
    }

    @Override
    public int channels() {
        return parts.stream().mapToInt(Signal::channels).sum();
    }

    @Override
    public float[] read(long from, int count) {
        int width = channels();
        float[] values = new float[Math.multiplyExact(count, width)];
        int column = 0;
        for (Signal part : parts) {
            float[] own = part.read(from, count);
            int columns = part.channels();
            for (int t = 0; t < count; t++) {
                System.arraycopy(own, t * columns, values, t * width + column, columns);
            }
            column += columns;
        }
        return values;
    }
}
