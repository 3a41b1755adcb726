package org.neuroengine.signal.internal;

/** A signal computed from another, whose rate, length and channels it has unless it says otherwise. */
abstract class Derived implements Signal {
    final Signal source;

    Derived(Signal source) {
        this.source = source;
    }

    @Override
    public double rate() {
        return source.rate();
    }

    @Override
    public long length() {
        return source.length();
    }

    @Override
    public int channels() {
        return source.channels();
    }
}
