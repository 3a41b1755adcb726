package org.neuroengine.engine.internal.backend;

import java.util.Arrays;

/**
 * Complex band-pass filters by their right halves, centre first. The real part of each is even and the imaginary part
 * is odd.
 *
 * @param even [bands][the band's own radius + 1]
 * @param odd the same sizes
 */
public record BandTaps(double[][] even, double[][] odd) {
    public int bands() {
        return even.length;
    }

    /** The samples that the longest filter reads on each side of its centre. */
    public int radius() {
        return Arrays.stream(even).mapToInt(taps -> taps.length - 1).max().orElseThrow();
    }
}
