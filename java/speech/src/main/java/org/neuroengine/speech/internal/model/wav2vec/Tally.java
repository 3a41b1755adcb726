package org.neuroengine.speech.internal.model.wav2vec;

import java.util.Arrays;
import java.util.List;
import org.neuroengine.engine.InfoNce;
import org.neuroengine.engine.Scope;
import org.neuroengine.speech.internal.training.Input;

/**
 * For each run of frames in some segments: its predictions, and the sums of their hits and of their losses in bits. An
 * interval is drawn from these runs. A short recording holds out one segment, so few segments are each cut into several.
 */
record Tally(double[] predictions, double[] hits, double[] losses) {
    private static final int LEAST_RUNS = 10;

    static Tally of(Wav2Vec network, TimeScale time, List<Input> segments) {
        int runs = (LEAST_RUNS + segments.size() - 1) / segments.size();
        int count = runs * segments.size();
        Tally tally = new Tally(new double[count], new double[count], new double[count]);
        for (int i = 0; i < segments.size(); i++) {
            try (Scope scope = network.parameters().device().scope()) {
                tally.add(network.outcomes(segments.get(i)), time.lags(), i * runs, runs);
            }
        }
        return tally;
    }

    private void add(InfoNce.Result segment, List<Integer> lags, int firstRun, int runs) {
        float[] hit = segment.hits().toFloats();
        float[] nats = segment.losses().toFloats();
        int frames = hit.length / lags.size();
        int predicting = frames - lags.get(0);
        for (int frame = 0; frame < predicting; frame++) {
            int run = firstRun + (int) ((long) frame * runs / predicting);
            for (int lag = 0; lag < lags.size() && frame + lags.get(lag) < frames; lag++) {
                predictions[run]++;
                hits[run] += hit[frame * lags.size() + lag];
                losses[run] += nats[frame * lags.size() + lag] / Math.log(2);
            }
        }
    }

    double meanLoss() {
        return Arrays.stream(losses).sum() / Arrays.stream(predictions).sum();
    }
}
