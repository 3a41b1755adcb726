package org.neuroengine.signal.internal;

import java.util.BitSet;
import java.util.List;

/** Each channel's z-score within a window centred on each sample. The window is cut off at the signal's ends. */
public final class SlidingZScore extends Derived {
    private final int radius;
    private final List<Span> unseen;

    private SlidingZScore(Signal source, int radius, List<Span> unseen) {
        super(source);
        this.radius = radius;
        this.unseen = unseen;
    }

    /** The samples in {@code unseen}, which are test data, count in no window. */
    public static Signal of(Signal source, double seconds, List<Span> unseen) {
        int radius = (int) Math.max(1, Math.min(source.length(), Math.round(seconds * source.rate() / 2)));
        int block = Math.max(512, radius);
        // Running sums restart at fixed places, so their rounding does not depend on what is asked for.
        return new Buffered(
                new SlidingZScore(new Buffered(source, 512, block + 2L * radius), radius, unseen), block, 0);
    }

    @Override
    public float[] read(long from, int count) {
        int width = channels();
        long first = Math.max(0, from - radius);
        int span = (int) (Math.min(length(), from + count + radius) - first);
        float[] x = source.read(first, span);
        BitSet hidden = hidden(first, span);
        float[] y = new float[count * width];
        Window window = new Window(x, width, Math.min(span - 1, hidden.nextClearBit(0)));
        int entered = 0;
        int left = 0;
        for (int i = 0; i < count; i++) {
            int centre = (int) (from - first) + i;
            for (; entered < Math.min(span, centre + radius + 1); entered++) {
                window.add(entered, hidden.get(entered) ? 0 : 1);
            }
            for (; left < centre - radius; left++) {
                window.add(left, hidden.get(left) ? 0 : -1);
            }
            window.score(centre, y, i * width);
        }
        return y;
    }

    private BitSet hidden(long first, int span) {
        BitSet hidden = new BitSet(span);
        for (Span test : unseen) {
            long start = Math.max(0, test.from(rate()) - first);
            long end = Math.min(span, test.to(rate()) - first);
            if (start < end) {
                hidden.set((int) start, (int) end);
            }
        }
        return hidden;
    }

    /** Running sums of the rows of x about one of them. */
    private static final class Window {
        private final float[] x;
        private final int origin;
        private final double[] sums;
        private final double[] squares;
        private int count;

        Window(float[] x, int width, int originRow) {
            this.x = x;
            origin = originRow * width;
            sums = new double[width];
            squares = new double[width];
        }

        void add(int row, int weight) {
            count += weight;
            for (int c = 0; c < sums.length; c++) {
                double value = (double) x[row * sums.length + c] - x[origin + c];
                sums[c] += weight * value;
                squares[c] += weight * value * value;
            }
        }

        void score(int row, float[] y, int at) {
            double share = 1.0 / count;
            for (int c = 0; c < sums.length; c++) {
                double mean = sums[c] * share;
                double variance = squares[c] * share - mean * mean;
                double value = (double) x[row * sums.length + c] - x[origin + c];
                y[at + c] = variance > 1e-12 * mean * mean ? (float) ((value - mean) / Math.sqrt(variance)) : 0;
            }
        }
    }
}
