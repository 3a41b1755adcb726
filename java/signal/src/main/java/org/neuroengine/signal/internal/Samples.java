package org.neuroengine.signal.internal;

import java.util.Arrays;
import java.util.Objects;

/** A signal in memory: {@code values} is [length, channels]. */
public record Samples(double rate, int channels, float[] values) implements Signal {
    public static Samples of(Signal signal) {
        return new Samples(signal.rate(), signal.channels(), signal.read(0, Math.toIntExact(signal.length())));
    }

    @Override
    public long length() {
        return values.length / channels;
    }

    @Override
    public float[] read(long from, int count) {
        Objects.checkFromIndexSize(from, count, length());
        return Arrays.copyOfRange(values, (int) from * channels, (int) (from + count) * channels);
    }
}
