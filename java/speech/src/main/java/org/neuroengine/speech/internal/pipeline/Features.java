package org.neuroengine.speech.internal.pipeline;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.work.Context;

/** A pipeline's output for a whole source, in memory or mapped from the cache. Threads may share it. */
public final class Features implements Signal {
    /** A buffer is limited to 2 GB, so a large file is mapped as windows that overlap by the largest slice. */
    static final int WINDOW_STEP = (1 << 28) - 1;

    private final String key;
    private final double rate;
    private final int channels;
    private final long length;
    private final List<FloatBuffer> windows;

    /** An empty key marks what is not cached. */
    Features(String key, double rate, int channels, long length, List<FloatBuffer> windows) {
        this.key = key;
        this.rate = rate;
        this.channels = channels;
        this.length = length;
        this.windows = windows;
    }

    @Override
    public double rate() {
        return rate;
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public int channels() {
        return channels;
    }

    public Span extent() {
        return new Span(0, length / rate);
    }

    @Override
    public float[] read(long from, int count) {
        float[] values = new float[count * channels];
        slice(from, count).get(values);
        return values;
    }

    /** Frames without a copy. */
    public FloatBuffer slice(long from, int count) {
        Objects.checkFromIndexSize(from, count, length);
        if ((long) count * channels > WINDOW_STEP) {
            throw new BadInputException(
                    "A trial of %.0f s is too long to read at once. List shorter ones in a trial table.", count / rate);
        }
        long first = from * channels;
        return windows.get((int) (first / WINDOW_STEP)).slice((int) (first % WINDOW_STEP), count * channels);
    }

    /** Adds the frames in some spans. */
    public Moments moments(List<Span> spans, Moments moments) {
        spans.forEach(span -> moments.add(this, span));
        return moments;
    }

    /** Further features, cached under this one's key and a description of the change. */
    public Features derive(String change, UnaryOperator<Signal> step, Context context) {
        return FeatureCache.stored(
                key.isEmpty() ? "" : new Digest().add(key).add(change).hex(), "", context, notices -> step.apply(this));
    }
}
