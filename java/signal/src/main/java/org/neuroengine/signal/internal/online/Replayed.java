package org.neuroengine.signal.internal.online;

import java.util.Objects;
import java.util.function.Supplier;
import org.neuroengine.signal.internal.Online;
import org.neuroengine.signal.internal.Signal;

/** An online step over a stored signal. Going back means starting again, so it is read once, in order. */
public final class Replayed implements Signal {
    private static final int PIECE = 1024;
    private final Signal source;
    private final double rate;
    private final Supplier<Online> start;
    private Online step;
    private long consumed;
    private long produced;
    private float[] latest = new float[0];

    /** The step keeps the channels, and gives a frame whenever 1 / {@code rate} seconds are complete. */
    public Replayed(Signal source, double rate, Supplier<Online> start) {
        this.source = source;
        this.rate = rate;
        this.start = start;
        step = start.get();
    }

    /** The frames that some samples complete. */
    static long frames(long samples, double sourceRate, double rate) {
        return (long) Math.floor(samples * (rate / sourceRate) + 1e-9);
    }

    @Override
    public double rate() {
        return rate;
    }

    @Override
    public long length() {
        return frames(source.length(), source.rate(), rate);
    }

    @Override
    public int channels() {
        return source.channels();
    }

    @Override
    public float[] read(long from, int count) {
        Objects.checkFromIndexSize(from, count, length());
        int width = channels();
        if (from < produced - latest.length / width) {
            step = start.get();
            consumed = 0;
            produced = 0;
        }
        float[] values = new float[Math.multiplyExact(count, width)];
        for (long at = from; at < from + count; ) {
            while (at >= produced) {
                int piece = (int) Math.min(PIECE, source.length() - consumed);
                latest = step.push(source.read(consumed, piece));
                consumed += piece;
                produced += latest.length / width;
            }
            int part = (int) (Math.min(from + count, produced) - at);
            System.arraycopy(
                    latest,
                    latest.length - (int) (produced - at) * width,
                    values,
                    (int) (at - from) * width,
                    part * width);
            at += part;
        }
        return values;
    }
}
