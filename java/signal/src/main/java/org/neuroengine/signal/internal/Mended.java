package org.neuroengine.signal.internal;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Fills each run of NaN or infinite samples, so that no filter or reference spreads it. */
public final class Mended extends Derived {
    private static final int SEARCH_STEP = 1024;

    private final boolean holds;
    private final Consumer<Gap> found;
    private final @Nullable Gap[] latest;

    /** Samples [from, to) of a channel, and the values between which they are filled. */
    public record Gap(int channel, long from, long to, float before, float after) {}

    /** Bridges each gap with a straight line. {@code found} may hear of a gap more than once. */
    public Mended(Signal source, Consumer<Gap> found) {
        this(source, false, found);
    }

    private Mended(Signal source, boolean holds, Consumer<Gap> found) {
        super(source);
        this.holds = holds;
        this.found = found;
        latest = new Gap[source.channels()];
    }

    /** Holds the value before each gap, or 0, as a stream has to. */
    public static Signal holding(Signal source, Consumer<Gap> found) {
        return new Mended(source, true, found);
    }

    @Override
    public float[] read(long from, int count) {
        float[] values = source.read(from, count);
        int width = channels();
        for (int i = 0; i < values.length; i++) {
            if (!Float.isFinite(values[i])) {
                long sample = from + i / width;
                Gap gap = gapAt(i % width, sample);
                double share = (sample - gap.from() + 1.0) / (gap.to() - gap.from() + 1);
                values[i] = (float) (gap.before() + share * (gap.after() - gap.before()));
            }
        }
        return values;
    }

    private Gap gapAt(int channel, long sample) {
        Gap known = latest[channel];
        if (known != null && sample >= known.from() && sample < known.to()) {
            return known;
        }
        long before = nearestFinite(channel, sample, -1);
        long after = nearestFinite(channel, sample, 1);
        float first = before >= 0 ? source.read(before, 1)[channel] : Float.NaN;
        float last = after < length() ? source.read(after, 1)[channel] : before >= 0 ? first : 0;
        float held = before >= 0 ? first : 0;
        Gap gap = holds
                ? new Gap(channel, before + 1, after, held, held)
                : new Gap(channel, before + 1, after, before >= 0 ? first : last, last);
        latest[channel] = gap;
        found.accept(gap);
        return gap;
    }

    /** -1 or the length if there is none. */
    private long nearestFinite(int channel, long start, int direction) {
        long sample = start + direction;
        for (int step = 2; sample >= 0 && sample < length(); step = Math.min(SEARCH_STEP, 2 * step)) {
            int count = (int) Math.min(step, direction > 0 ? length() - sample : sample + 1);
            long first = direction > 0 ? sample : sample - count + 1;
            float[] values = source.read(first, count);
            for (int i = 0; i < count; i++, sample += direction) {
                if (Float.isFinite(values[(int) (sample - first) * channels() + channel])) {
                    return sample;
                }
            }
        }
        return sample;
    }
}
