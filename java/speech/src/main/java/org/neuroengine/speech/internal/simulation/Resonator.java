package org.neuroengine.speech.internal.simulation;

/** A two-pole filter. */
final class Resonator {
    private double gain;
    private double first;
    private double second;
    private double last;
    private double beforeLast;

    /** With a gain of 1 at 0 Hz, as a formant has. Frequencies are in cycles a sample. */
    Resonator tune(double centre, double bandwidth) {
        double radius = StrictMath.exp(-Math.PI * bandwidth);
        first = 2 * radius * StrictMath.cos(2 * Math.PI * centre);
        second = -radius * radius;
        gain = 1 - first - second;
        return this;
    }

    /** So that white noise keeps its variance. */
    Resonator normalised() {
        gain = Math.sqrt((1 + second) * ((1 - second) * (1 - second) - first * first) / (1 - second));
        return this;
    }

    double next(double x) {
        double y = gain * x + first * last + second * beforeLast;
        beforeLast = last;
        last = Math.abs(y) < 1e-20 ? 0 : y;
        return y;
    }
}
