package org.neuroengine.signal.internal;

import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.signal.internal.audio.Fourier;

/**
 * A zero-phase filter, or the envelope of one, given by its gain at each frequency. Its impulse response is cut at a
 * radius and applied by FFT to fixed blocks, so neither the signal's length nor how it is read changes a value.
 */
public final class Filtered extends Derived {
    private static final double NOTCH_SECONDS = 8;
    private static final double BAND_SECONDS = 0.3;
    private static final int MAX_RADIUS = 1 << 15;
    private static final int PIECE = 1024;

    private final int radius;
    private final int size;
    private final int threads;
    private final boolean envelope;
    private final Fourier fourier;
    private final double[] response;
    private float[][] block = new float[0][]; // [channels][samples]
    private float[] tail = new float[0]; // the last rows of the block before, which overlapping reads come back for
    private long start = Long.MIN_VALUE / 2;

    private Filtered(Signal source, double seconds, DoubleUnaryOperator gain, boolean envelope, int threads) {
        super(source);
        this.envelope = envelope;
        this.threads = threads;
        radius = (int) Math.min(MAX_RADIUS, Math.ceil(seconds * source.rate()));
        size = Integer.highestOneBit(Math.max(4096, (envelope ? 16 : 8) * radius - 1));
        fourier = new Fourier(size);
        int fine = 8 * size;
        double[] taps = new double[2 * fine];
        for (int k = 0; k < fine; k++) {
            double side = !envelope || k % (fine / 2) == 0
                    ? 1
                    : k < fine / 2 ? 2 : 0; // the analytic signal has no negative frequencies
            taps[2 * k] = side * gain.applyAsDouble(Math.min(k, fine - k) * source.rate() / fine);
        }
        new Fourier(fine).inverse(taps);
        response = new double[2 * size];
        System.arraycopy(taps, 0, response, 0, 2 * (radius + 1));
        System.arraycopy(taps, 2 * (fine - radius), response, 2 * (size - radius), 2 * radius);
        fourier.forward(response);
        if (envelope) {
            response[0] = 0; // cutting the filter must not let an amplifier's offset through
        }
    }

    /** Takes out the mains and its harmonics, with a gain of 1 minus a Hamming window over ±1 Hz. */
    public static Signal notch(Signal source, double mainsHz, int threads) {
        return new Filtered(
                source,
                NOTCH_SECONDS,
                hz -> {
                    double off = hz - mainsHz * Math.max(1, Math.rint(hz / mainsHz));
                    return Math.abs(off) < 1 ? 0.46 - 0.46 * Math.cos(Math.PI * off) : 1;
                },
                false,
                threads);
    }

    /** The Hilbert envelope after a digital Butterworth band-pass of order 5, run forward and backward. */
    public static Signal envelope(Signal source, double lowHz, double highHz, int threads) {
        double low = Math.tan(Math.PI * lowHz / source.rate());
        double high = Math.tan(Math.PI * highHz / source.rate());
        double slowest = Math.min(lowHz, highHz - lowHz);
        return new Filtered(
                source,
                BAND_SECONDS * Math.max(1, 50 / slowest),
                hz -> {
                    double w = Math.tan(Math.PI * hz / source.rate());
                    return 1 / (1 + Math.pow((w * w - low * high) / (w * (high - low)), 10));
                },
                true,
                threads);
    }

    @Override
    public float[] read(long from, int count) {
        Objects.checkFromIndexSize(from, count, length());
        int width = channels();
        int step = size - 2 * radius;
        float[] values = new float[Math.multiplyExact(count, width)];
        for (int done = 0, part; done < count; done += part) {
            long at = from + done;
            if (at < start && at >= start - tail.length / width) {
                part = (int) Math.min(count - done, start - at);
                System.arraycopy(tail, tail.length - (int) (start - at) * width, values, done * width, part * width);
                continue;
            }
            if (at < start || at >= start + step) {
                compute(at / step * step, step);
            }
            part = (int) Math.min(count - done, start + step - at);
            rows((int) (at - start), part, values, done);
        }
        return values;
    }

    private void rows(int from, int count, float[] to, int row) {
        for (int first = 0; first < count; first += 16) {
            for (int c = 0; c < block.length; c++) {
                for (int t = first; t < Math.min(count, first + 16); t++) {
                    to[(row + t) * block.length + c] = block[c][radius + from + t];
                }
            }
        }
    }

    private void compute(long first, int step) {
        int width = channels();
        int kept = first == start + step ? Math.min(step, 8 * PIECE) : 0;
        tail = new float[kept * width];
        rows(step - kept, kept, tail, 0);
        block = block.length == 0 ? new float[width][size] : block;
        int needed = (int) Math.min(size, length() - first + 2L * radius);
        for (int done = 0; done < needed; done += PIECE) {
            int count = Math.min(PIECE, needed - done);
            float[] x = source.readMirrored(first - radius + done, count);
            for (int c = 0; c < width; c++) {
                for (int t = 0; t < count; t++) {
                    block[c][done + t] = x[t * width + c];
                }
            }
        }
        int together = envelope ? 1 : 2; // a real filter takes two channels as the parts of one complex signal
        IntStream.range(0, threads).parallel().forEach(thread -> {
            double[] z = new double[2 * size];
            for (int c = thread * together; c < width; c += threads * together) {
                filter(z, needed, block[c], envelope || c + 1 == width ? null : block[c + 1]);
            }
        });
        start = first;
    }

    private void filter(double[] z, int count, float[] first, float @Nullable [] second) {
        for (int t = 0; t < size; t++) {
            z[2 * t] = t < count ? first[t] : 0;
            z[2 * t + 1] = t < count && second != null ? second[t] : 0;
        }
        fourier.forward(z);
        for (int k = 0; k < z.length; k += 2) {
            double real = z[k] * response[k] - z[k + 1] * response[k + 1];
            z[k + 1] = z[k] * response[k + 1] + z[k + 1] * response[k];
            z[k] = real;
        }
        fourier.inverse(z);
        for (int t = 0; t < count; t++) {
            first[t] = (float) (envelope ? Math.sqrt(z[2 * t] * z[2 * t] + z[2 * t + 1] * z[2 * t + 1]) : z[2 * t]);
            if (second != null) {
                second[t] = (float) z[2 * t + 1];
            }
        }
    }
}
