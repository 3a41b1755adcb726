package org.neuroengine.signal.internal;

/** Pearson's correlation. */
public final class Correlation {
    private Correlation() {}

    /** Over the positions that both have; 0 if either is constant. */
    public static double pearson(double[] x, double[] y) {
        int count = Math.min(x.length, y.length);
        double meanX = 0;
        double meanY = 0;
        for (int i = 0; i < count; i++) {
            meanX += (x[i] - meanX) / (i + 1);
            meanY += (y[i] - meanY) / (i + 1);
        }
        double xx = 0;
        double yy = 0;
        double xy = 0;
        for (int i = 0; i < count; i++) {
            xx += (x[i] - meanX) * (x[i] - meanX);
            yy += (y[i] - meanY) * (y[i] - meanY);
            xy += (x[i] - meanX) * (y[i] - meanY);
        }
        return xx == 0 || yy == 0 ? 0 : xy / Math.sqrt(xx * yy);
    }
}
