package org.neuroengine.signal.internal;

import java.util.Arrays;

/**
 * A signal at another rate, by windowed-sinc interpolation at each output's exact time, so that no ratio is rounded and
 * nothing drifts. The filter is flat to 85% of the lower Nyquist frequency and 80 dB down from 115% of it.
 */
public final class Resampled extends Derived {
    private static final int ZERO_CROSSINGS = 17;
    private static final int TABLE_STEPS = 2048;
    private static final double BETA = 7.86;
    private static final float[] KERNEL = kernel();

    private final double rate;
    private final double ratio; // source samples for each of ours
    private final int radius; // in source samples
    private final int taps;

    private Resampled(Signal source, double rate) {
        super(source);
        this.rate = rate;
        ratio = source.rate() / rate;
        radius = (int) Math.ceil(ZERO_CROSSINGS * Math.max(1, ratio));
        taps = (2 * radius + 4) / 4 * 4;
    }

    public static Signal to(double rate, Signal source) {
        return rate == source.rate() ? source : new Resampled(source, rate);
    }

    private static float[] kernel() {
        float[] kernel = new float[ZERO_CROSSINGS * TABLE_STEPS + 2];
        for (int i = 0; i < ZERO_CROSSINGS * TABLE_STEPS; i++) {
            double x = (double) i / TABLE_STEPS;
            kernel[i] = (float) (Kaiser.sinc(x) * Kaiser.window(x / ZERO_CROSSINGS, BETA));
        }
        return kernel;
    }

    @Override
    public double rate() {
        return rate;
    }

    @Override
    public long length() {
        return (long) Math.ceil(source.length() / ratio - 1e-6);
    }

    @Override
    public float[] read(long from, int count) {
        int width = channels();
        float[] values = new float[Math.multiplyExact(count, width)];
        int piece = (int) Math.max(64, (1 << 18) / (ratio * width));
        for (int done = 0; done < count; done += piece) {
            interpolate(from + done, Math.min(piece, count - done), values, done * width);
        }
        return values;
    }

    private void interpolate(long from, int count, float[] values, int at) {
        int width = channels();
        long first = (long) (from * ratio) - radius;
        int span = (int) ((long) ((from + count - 1) * ratio) - radius - first) + taps;
        float[] x = source.readMirrored(first, span);
        // Rows in arrays of their own let the compiler vectorise the sums across channels.
        float[][] rows = new float[width == 1 ? 0 : span][];
        Arrays.setAll(rows, row -> Arrays.copyOfRange(x, row * width, (row + 1) * width));
        float[] weights = new float[taps];
        float[] sum = new float[width];
        for (int i = 0; i < count; i++) {
            double centre = (from + i) * ratio;
            int start = (int) ((long) centre - radius - first);
            weigh(centre - (long) centre, weights);
            Arrays.fill(sum, 0);
            for (int tap = 0; tap < taps; tap += 4) {
                if (width == 1) {
                    sum[0] += weights[tap] * x[start + tap]
                            + weights[tap + 1] * x[start + tap + 1]
                            + weights[tap + 2] * x[start + tap + 2]
                            + weights[tap + 3] * x[start + tap + 3];
                } else {
                    addFour(weights, tap, rows, start + tap, sum);
                }
            }
            System.arraycopy(sum, 0, values, at + i * width, width);
        }
    }

    private static void addFour(float[] weights, int tap, float[][] rows, int row, float[] sum) {
        float w0 = weights[tap];
        float w1 = weights[tap + 1];
        float w2 = weights[tap + 2];
        float w3 = weights[tap + 3];
        float[] r0 = rows[row];
        float[] r1 = rows[row + 1];
        float[] r2 = rows[row + 2];
        float[] r3 = rows[row + 3];
        for (int c = 0; c < sum.length; c++) {
            sum[c] += w0 * r0[c] + w1 * r1[c] + w2 * r2[c] + w3 * r3[c];
        }
    }

    /** Weights that add up to 1, so that a constant stays one. */
    private void weigh(double fraction, float[] weights) {
        double step = TABLE_STEPS / Math.max(1, ratio);
        double total = 0;
        for (int tap = 0; tap < taps; tap++) {
            double position = Math.abs(tap - radius - fraction) * step;
            int i = Math.min((int) position, KERNEL.length - 2);
            weights[tap] = KERNEL[i] + (float) (position - i) * (KERNEL[i + 1] - KERNEL[i]);
            total += weights[tap];
        }
        float scale = (float) (1 / total);
        for (int tap = 0; tap < taps; tap++) {
            weights[tap] *= scale;
        }
    }
}
