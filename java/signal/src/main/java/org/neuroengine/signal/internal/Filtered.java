package org.neuroengine.signal.internal;

import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A signal through a filter, applied by FFT to fixed blocks, so neither the signal's length nor how it is read changes a value. */
public final class Filtered extends Derived {
    private static final int PIECE = 1024;

    private final int radius;
    private final int size;
    private final int threads;
    private final boolean envelope;
    private final Fourier fourier;
    private final Response response;
    private float[][] block = new float[0][]; // [channels][samples]
    private float[] tail = new float[0]; // the last rows of the block before, which overlapping reads come back for
    private long start = Long.MIN_VALUE / 2;

    public Filtered(Signal source, Filter filter, int threads) {
        super(source);
        this.threads = threads;
        envelope = filter.isEnvelope();
        response = Response.of(filter, source.rate());
        radius = response.radius;
        size = response.size;
        fourier = new Fourier(size);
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
        response.applyTo(z);
        fourier.inverse(z);
        for (int t = 0; t < count; t++) {
            first[t] = (float) (envelope ? Math.sqrt(z[2 * t] * z[2 * t] + z[2 * t + 1] * z[2 * t + 1]) : z[2 * t]);
            if (second != null) {
                second[t] = (float) z[2 * t + 1];
            }
        }
    }
}
