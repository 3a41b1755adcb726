package org.neuroengine.engine;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Offsets;

/** A Gaussian mean over time, for each channel. It is symmetric, and so its own backward pass. */
final class Smoothing {
    private Smoothing() {}

    static Tensor apply(Tensor x, int[] lengths, double deviation, int radius) {
        Rule.require(
                deviation > 0 && radius >= 0,
                "smoothed: the deviation must be positive and the radius not negative, got %s and %d",
                deviation,
                radius);
        double[] taps = new double[2 * radius + 1];
        Arrays.setAll(taps, i -> StrictMath.exp(-0.5 * StrictMath.pow((i - radius) / deviation, 2)));
        double total = Arrays.stream(taps).sum();
        Arrays.setAll(taps, i -> taps[i] / total);
        int[] starts = Offsets.of(lengths);
        return x.backend()
                .fused()
                .map(kernels -> fused(kernels, starts, taps, x))
                .orElseGet(() -> definition(starts, taps, x));
    }

    private static Tensor definition(int[] starts, double[] taps, Tensor x) {
        Tensor sum = x.device().full(0, x.shape());
        for (int tap = 0; tap < taps.length; tap++) {
            sum = sum.add(x.gather(shifted(starts, tap - taps.length / 2)).multiply(taps[tap]));
        }
        return sum;
    }

    /** The row that lies {@code offset} after each, or -1 where that is outside its sequence. */
    private static int[] shifted(int[] starts, int offset) {
        int[] rows = new int[starts[starts.length - 1]];
        for (int sequence = 0; sequence + 1 < starts.length; sequence++) {
            for (int row = starts[sequence]; row < starts[sequence + 1]; row++) {
                boolean inside = row + offset >= starts[sequence] && row + offset < starts[sequence + 1];
                rows[row] = inside ? row + offset : -1;
            }
        }
        return rows;
    }

    private static Tensor fused(FusedKernels kernels, int[] starts, double[] taps, Tensor x) {
        Tensor y = x.like();
        Tensor weights = x.device().tensor(taps, taps.length);
        kernels.smooth(starts, weights.storage(), taps.length, x.storage(), x.size(1), y.storage());
        return y.from(x, g -> fused(kernels, starts, taps, g));
    }
}
