package org.neuroengine.signal.internal;

/** Differences between pairs of channels. */
public final class Bipolar extends Derived {
    private final int[] firsts;
    private final int[] seconds;

    /** Channel i is {@code firsts[i]} minus {@code seconds[i]}. */
    public Bipolar(Signal source, int[] firsts, int[] seconds) {
        super(source);
        this.firsts = firsts;
        this.seconds = seconds;
    }

    @Override
    public int channels() {
        return firsts.length;
    }

    @Override
    public float[] read(long from, int count) {
        float[] x = source.read(from, count);
        float[] y = new float[count * firsts.length];
        int width = source.channels();
        for (int t = 0; t < count; t++) {
            for (int c = 0; c < firsts.length; c++) {
                y[t * firsts.length + c] = x[t * width + firsts[c]] - x[t * width + seconds[c]];
            }
        }
        return y;
    }
}
