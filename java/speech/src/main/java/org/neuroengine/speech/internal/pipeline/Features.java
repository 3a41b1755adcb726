package org.neuroengine.speech.internal.pipeline;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.work.Context;

/** A pipeline's output for a whole source: in memory, mapped from the cache, or read from the source on demand. Threads may share it. */
public final class Features implements Signal {
    /** A buffer is limited to 2 GB, so a large file is mapped as windows that overlap by the largest slice. */
    static final int WINDOW_STEP = (1 << 28) - 1;

    private final Supplier<String> key;
    private final double rate;
    private final int channels;
    private final long length;
    private final Signal frames;

    /** An empty key marks what nothing may be cached under. */
    Features(Supplier<String> key, Signal frames) {
        this.key = key;
        this.frames = frames;
        rate = frames.rate();
        channels = frames.channels();
        length = frames.length();
    }

    /** Frames in buffers, which can be read without a copy. */
    record Windows(double rate, int channels, long length, List<FloatBuffer> buffers) implements Signal {
        static Windows inMemory(Signal signal) {
            FloatBuffer all = FloatBuffer.wrap(Samples.of(signal).values());
            return new Windows(signal.rate(), signal.channels(), signal.length(), List.of(all));
        }

        FloatBuffer slice(long from, int count) {
            long first = from * channels;
            return buffers.get((int) (first / WINDOW_STEP)).slice((int) (first % WINDOW_STEP), count * channels);
        }

        @Override
        public float[] read(long from, int count) {
            float[] values = new float[count * channels];
            slice(from, count).get(values);
            return values;
        }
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
        requireFrames(from, count);
        return frames.read(from, count);
    }

    /** Frames, without a copy where they are stored as they are. */
    public FloatBuffer slice(long from, int count) {
        requireFrames(from, count);
        return frames instanceof Windows windows
                ? windows.slice(from, count)
                : FloatBuffer.wrap(frames.read(from, count));
    }

    private void requireFrames(long from, int count) {
        Objects.checkFromIndexSize(from, count, length);
        if ((long) count * channels > WINDOW_STEP) {
            throw new BadInputException(
                    "A trial of %.0f s is too long to read at once. List shorter ones in a trial table.", count / rate);
        }
    }

    /** Adds the frames in some spans. */
    public Moments moments(List<Span> spans, Moments moments) {
        spans.forEach(span -> moments.add(this, span));
        return moments;
    }

    /** Z-scored as they are read, which costs less than a second copy. */
    Features scaled(Pipeline.Statistics statistics) {
        return new Features(() -> keyAfter(Documents.json(statistics)), statistics.apply(frames));
    }

    /** Further features, cached under this one's key and a description of the change. */
    public Features derive(String change, UnaryOperator<Signal> step, Context context) {
        return FeatureCache.stored(keyAfter(change), "", context, notices -> step.apply(this));
    }

    private String keyAfter(String change) {
        String own = key.get();
        return own.isEmpty() ? "" : new Digest().add(own).add(change).hex();
    }
}
