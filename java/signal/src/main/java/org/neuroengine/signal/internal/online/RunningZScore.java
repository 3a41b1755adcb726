package org.neuroengine.signal.internal.online;

import java.util.List;
import org.neuroengine.signal.internal.Online;
import org.neuroengine.signal.internal.Span;

/** Each channel's z-score by the mean and variance of its past: all of it at first, then with exponential forgetting. */
public final class RunningZScore implements Online {
    private static final double LIMIT = 10;
    private final double rate;
    private final double memory;
    private final List<Span> unseen;
    private final double[] means;
    private final double[] variances;
    private long frames;
    private long counted;

    /** The frames in {@code unseen}, which are test data, move no statistic. */
    public RunningZScore(int channels, double rate, double seconds, List<Span> unseen) {
        this.rate = rate;
        this.unseen = unseen;
        memory = Math.max(2, seconds * rate);
        means = new double[channels];
        variances = new double[channels];
    }

    @Override
    public float[] push(float[] x) {
        for (int at = 0; at < x.length; at += means.length, frames++) {
            boolean hidden = unseen.stream().anyMatch(span -> frames >= span.from(rate) && frames < span.to(rate));
            double share = hidden ? 0 : 1 / Math.min(memory, (double) ++counted);
            for (int c = 0; c < means.length; c++) {
                double step = x[at + c] - means[c];
                means[c] += share * step;
                variances[c] = (1 - share) * (variances[c] + share * step * step);
                double score = variances[c] > 1e-100 ? (x[at + c] - means[c]) / Math.sqrt(variances[c]) : 0;
                x[at + c] = (float) Math.max(-LIMIT, Math.min(LIMIT, score));
            }
        }
        return x;
    }
}
