package org.neuroengine.speech.internal.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Buffered;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.speech.internal.data.Source;

/** Some channels of a source, which is opened for each read, so that no samples are held between reads. Threads may share it. */
final class OnDemand implements Signal {
    private static final int BLOCK = 2048;

    private final Source source;
    private final List<String> names;
    private final double rate;
    private final long length;

    /** It outlasts the reads, since it remembers where the gaps end. */
    private final Signal mended;

    private @Nullable Signal open;

    OnDemand(Source source, List<String> names, UnaryOperator<Signal> mend) {
        this.source = source;
        this.names = names;
        try (Recording recording = source.open()) {
            Signal raw = source.signal(recording, names);
            rate = raw.rate();
            length = raw.length();
        }
        mended = mend.apply(new WhileOpen());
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
        return names.size();
    }

    @Override
    public synchronized float[] read(long from, int count) {
        try (Recording recording = source.open()) {
            open = new Buffered(source.signal(recording, names), BLOCK, count);
            return mended.read(from, count);
        } finally {
            open = null;
        }
    }

    /** The samples as they are stored, during a read. */
    private final class WhileOpen implements Signal {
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
            return names.size();
        }

        @Override
        public float[] read(long from, int count) {
            return requireNonNull(open).read(from, count);
        }
    }
}
