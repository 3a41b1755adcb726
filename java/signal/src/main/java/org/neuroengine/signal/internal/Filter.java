package org.neuroengine.signal.internal;

/**
 * A zero-phase filter, given by its gain at each frequency. All frequencies are in Hz. The Butterworth filters are
 * digital ones run forward and backward, as SciPy's {@code sosfiltfilt} runs them.
 */
public sealed interface Filter {
    /** The most samples that a filter may reach each way. It bounds the memory that a channel takes. */
    int MAX_RADIUS = 1 << 16;

    double gain(double hz, double rate);

    /** The samples each way after which the impulse response is cut. */
    int radius(double rate);

    /** Whether the result is the Hilbert envelope of what passes. */
    default boolean isEnvelope() {
        return false;
    }

    /** Takes out the mains and its harmonics, with a gain of 1 minus a Hamming window over ±1 Hz. */
    record Notch(double mains) implements Filter {
        private static final double SECONDS = 8;

        @Override
        public double gain(double hz, double rate) {
            double off = hz - mains * Math.max(1, Math.rint(hz / mains));
            return Math.abs(off) < 1 ? 0.46 - 0.46 * Math.cos(Math.PI * off) : 1;
        }

        @Override
        public int radius(double rate) {
            return (int) Math.min(MAX_RADIUS / 2.0, Math.ceil(SECONDS * rate));
        }
    }

    /** The Hilbert envelope after a Butterworth band-pass of order 5. */
    record Envelope(double low, double high) implements Filter {
        private static final double SECONDS = 0.3;

        @Override
        public double gain(double hz, double rate) {
            return butterworth(5, fromBand(hz, low, high, rate));
        }

        @Override
        public int radius(double rate) {
            double seconds = SECONDS * Math.max(1, 50 / Math.min(low, high - low));
            return (int) Math.min(MAX_RADIUS / 2.0, Math.ceil(seconds * rate));
        }

        @Override
        public boolean isEnvelope() {
            return true;
        }
    }

    /** Butterworth, of order 4. */
    record BandPass(double low, double high) implements Filter {
        @Override
        public double gain(double hz, double rate) {
            return butterworth(4, fromBand(hz, low, high, rate));
        }

        @Override
        public int radius(double rate) {
            return Math.max(ringing((high - low) / 2, rate), Math.max(ringing(low, rate), ringing(high, rate)));
        }
    }

    /** Butterworth, of order 4. */
    record HighPass(double edge) implements Filter {
        @Override
        public double gain(double hz, double rate) {
            return butterworth(4, warped(edge, rate) / warped(hz, rate));
        }

        @Override
        public int radius(double rate) {
            return ringing(edge, rate);
        }
    }

    /** Butterworth, of order 4. */
    record LowPass(double edge) implements Filter {
        @Override
        public double gain(double hz, double rate) {
            return butterworth(4, warped(hz, rate) / warped(edge, rate));
        }

        @Override
        public int radius(double rate) {
            return ringing(edge, rate);
        }
    }

    /** The gain of both passes, at a frequency of the prototype, whose edge is 1. */
    private static double butterworth(int order, double frequency) {
        return 1 / (1 + Math.pow(frequency, 2 * order));
    }

    private static double fromBand(double hz, double low, double high, double rate) {
        double w = warped(hz, rate);
        return (w * w - warped(low, rate) * warped(high, rate)) / (w * (warped(high, rate) - warped(low, rate)));
    }

    /** As the bilinear transform has it. */
    private static double warped(double hz, double rate) {
        return Math.tan(Math.PI * hz / rate);
    }

    /** An edge of order 4 rings for five periods of its distance from 0 or from half the rate, by when it is 100 dB down. */
    private static int ringing(double edge, double rate) {
        double belowTop = Math.max(rate / 2 - edge, rate / 10_000);
        return (int) Math.ceil(5 * rate / Math.min(edge, belowTop));
    }
}
