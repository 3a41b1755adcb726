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
    /** Bands that a kernel filters at once. */
    public static final int GROUP = 4;

    /** Each group as [its radius + 1, GROUP, even and odd], with the centre halved and the mean's divisor folded in. */
    public float[][] groups() {
        float[][] groups = new float[(bands() + GROUP - 1) / GROUP][0];
        for (int band = 0; band < bands(); band++) {
            int length = Math.max(groups[band / GROUP].length, even[band].length * GROUP * 2);
            float[] group = Arrays.copyOf(groups[band / GROUP], length);
            for (int k = 0; k < even[band].length; k++) {
                group[(k * GROUP + band % GROUP) * 2] = (float) (even[band][k] / (k == 0 ? 2 : 1) / bands());
                group[(k * GROUP + band % GROUP) * 2 + 1] = (float) (odd[band][k] / bands());
            }
            groups[band / GROUP] = group;
        }
        return groups;
    }

    public int bands() {
        return even.length;
    }

    /** The samples that the longest filter reads on each side of its centre. */
    public int radius() {
        return Arrays.stream(even).mapToInt(taps -> taps.length - 1).max().orElseThrow();
    }
}
