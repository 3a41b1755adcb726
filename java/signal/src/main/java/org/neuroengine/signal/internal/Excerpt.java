package org.neuroengine.signal.internal;

import java.util.Objects;

/** Some consecutive samples of a signal, as a signal of their own. */
public final class Excerpt extends Derived {
    private final long start;
    private final long length;

    /** Samples [from, to), as far as the source has them. */
    public Excerpt(Signal source, long from, long to) {
        super(source);
        start = Math.max(0, Math.min(from, source.length()));
        length = Math.max(0, Math.min(to, source.length()) - start);
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public float[] read(long from, int count) {
        Objects.checkFromIndexSize(from, count, length);
        return source.read(start + from, count);
    }
}
