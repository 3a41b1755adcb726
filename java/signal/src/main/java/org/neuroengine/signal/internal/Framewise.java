package org.neuroengine.signal.internal;

/** A signal whose every frame is a function of the same frame of its source. */
public final class Framewise extends Derived {
    private final Change change;

    /** Changes the frame [from, to) of an array in place. */
    @FunctionalInterface
    private interface Change {
        void apply(float[] values, int from, int to);
    }

    private Framewise(Signal source, Change change) {
        super(source);
        this.change = change;
    }

    /** Each channel minus the mean of all. */
    public static Signal commonAverage(Signal source) {
        return new Framewise(source, (values, from, to) -> {
            double sum = 0;
            for (int i = from; i < to; i++) {
                sum += values[i];
            }
            double mean = sum / (to - from);
            for (int i = from; i < to; i++) {
                values[i] = (float) (values[i] - mean);
            }
        });
    }

    /** The natural logarithm, with a floor far below any voltage. */
    public static Signal logarithm(Signal source) {
        return new Framewise(source, (values, from, to) -> {
            for (int i = from; i < to; i++) {
                values[i] = (float) StrictMath.log(Math.max(values[i], 1e-20));
            }
        });
    }

    /** ln(1 + |x|) with the sign of x, so that every value has one. */
    public static Signal logarithmOfOneMore(Signal source) {
        return new Framewise(source, (values, from, to) -> {
            for (int i = from; i < to; i++) {
                values[i] = Math.copySign((float) StrictMath.log1p(Math.abs(values[i])), values[i]);
            }
        });
    }

    /** Each channel's z-score by given statistics; 0 for a channel that has no spread. */
    public static Signal standardised(Signal source, double[] means, double[] deviations) {
        return new Framewise(source, (values, from, to) -> {
            for (int c = 0; c < to - from; c++) {
                values[from + c] = deviations[c] > 0 ? (float) ((values[from + c] - means[c]) / deviations[c]) : 0;
            }
        });
    }

    @Override
    public float[] read(long from, int count) {
        float[] values = source.read(from, count);
        for (int t = 0, width = channels(); t < count; t++) {
            change.apply(values, t * width, (t + 1) * width);
        }
        return values;
    }
}
