package org.neuroengine.engine.internal.backend;

/** Functions of one element that are defined from primitives, and fused with their slopes. Kernels know them by ordinal. */
public enum Activation {
    /** x times the chance that a normal number is below x. */
    GELU,
    /** x / (1 + |x|). */
    SOFTSIGN;

    /**
     * The chance that a normal number exceeds a ≥ 0 is its density at a times a polynomial in 1 / (1 + TAIL_SCALE · a),
     * to within 7.5e-8 (Abramowitz and Stegun, 26.2.17).
     */
    public static final double TAIL_SCALE = 0.2316419;

    /** The density at 0. */
    public static final double PEAK = 1 / Math.sqrt(2 * Math.PI);

    /** That polynomial's coefficients, from the fifth power down to the first. */
    public static double[] tailSeries() {
        return new double[] {1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.319381530};
    }
}
