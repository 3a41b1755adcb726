package org.neuroengine.speech.internal.model.search;

/** Adds probabilities that are given as logarithms. */
final class LogSum {
    /** The logarithm of 0. */
    static final double NEVER = Double.NEGATIVE_INFINITY;

    /** A term this many nats below the other is lost in rounding. */
    private static final double NEGLIGIBLE = 37;

    private LogSum() {}

    static double of(double a, double b) {
        double larger = a > b ? a : b;
        double distance = Math.abs(a - b); // NaN if both are NEVER
        return distance < NEGLIGIBLE ? larger + Math.log(1 + Math.exp(-distance)) : larger;
    }
}
