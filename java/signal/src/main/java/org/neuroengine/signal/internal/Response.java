package org.neuroengine.signal.internal;

import java.util.LinkedHashMap;
import java.util.Map;

/** A filter's impulse response at one rate, cut at a radius, as the spectrum that multiplies blocks of {@code size} samples. */
final class Response {
    private static final int REMEMBERED = 8;

    /** A design takes longer than filtering a short trial does, and a data set may be thousands of those. */
    private static final Map<Key, Response> LATEST = new LinkedHashMap<>(16, 0.75f, true);

    final int radius;
    final int size;
    private final double[] spectrum;

    private record Key(Filter filter, double rate) {}

    static synchronized Response of(Filter filter, double rate) {
        Response response = LATEST.computeIfAbsent(new Key(filter, rate), key -> new Response(filter, rate));
        if (LATEST.size() > REMEMBERED) {
            LATEST.remove(LATEST.keySet().iterator().next());
        }
        return response;
    }

    private Response(Filter filter, double rate) {
        radius = filter.radius(rate);
        size = Integer.highestOneBit(Math.max(4096, (filter.isEnvelope() ? 16 : 8) * radius - 1));
        int fine = 8 * size;
        double[] taps = new double[2 * fine];
        for (int k = 0; k < fine; k++) {
            double side = filter.isEnvelope() ? analytic(k, fine) : 1;
            taps[2 * k] = side * filter.gain(Math.min(k, fine - k) * rate / fine, rate);
        }
        new Fourier(fine).inverse(taps);
        spectrum = new double[2 * size];
        System.arraycopy(taps, 0, spectrum, 0, 2 * (radius + 1));
        System.arraycopy(taps, 2 * (fine - radius), spectrum, 2 * (size - radius), 2 * radius);
        // Cutting the filter must not let an amplifier's offset through.
        boolean stopsOffset = filter.gain(0, rate) == 0;
        if (stopsOffset && !filter.isEnvelope()) {
            cancelSum(spectrum);
        }
        new Fourier(size).forward(spectrum);
        if (stopsOffset) {
            spectrum[0] = 0;
        }
    }

    /** The analytic signal has no negative frequencies, and twice the positive ones. */
    private static double analytic(int bin, int bins) {
        if (bin % (bins / 2) == 0) {
            return 1;
        }
        return bin < bins / 2 ? 2 : 0;
    }

    private void cancelSum(double[] taps) {
        double sum = 0;
        for (int t = 0; t < size; t++) {
            sum += taps[2 * t];
        }
        for (int t = -radius; t <= radius; t++) {
            taps[2 * Math.floorMod(t, size)] -= sum / (2 * radius + 1);
        }
    }

    /** Multiplies a block's complex spectrum in place. */
    void applyTo(double[] z) {
        for (int k = 0; k < z.length; k += 2) {
            double real = z[k] * spectrum[k] - z[k + 1] * spectrum[k + 1];
            z[k + 1] = z[k] * spectrum[k + 1] + z[k + 1] * spectrum[k];
            z[k] = real;
        }
    }
}
