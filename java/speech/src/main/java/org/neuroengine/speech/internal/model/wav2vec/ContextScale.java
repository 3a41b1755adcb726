package org.neuroengine.speech.internal.model.wav2vec;

import java.util.Map;
import java.util.stream.DoubleStream;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Tensor;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.speech.internal.support.statistics.HostTensors;

/**
 * Z-scores one subject's context vectors. They vary several times less than the features that a decoder's first
 * weights and its noise are made for. It is no part of the loss, and is fitted when pretraining has ended.
 */
final class ContextScale {
    private static final double EPSILON = 1e-8;

    private final Parameters parameters;
    private final Tensor mean;
    private final Tensor variance;

    ContextScale(Parameters parameters, int width) {
        this.parameters = parameters;
        mean = parameters.create("mean", Init.constant(0), width);
        variance = parameters.create("variance", Init.constant(1), width);
    }

    void fit(Moments contexts) {
        double[] variances =
                DoubleStream.of(contexts.deviations()).map(d -> d * d).toArray();
        parameters.load(Map.of(
                "mean",
                HostTensors.rounded(contexts.means(), variances.length),
                "variance",
                HostTensors.rounded(variances, variances.length)));
    }

    Tensor apply(Tensor contexts) {
        return contexts.subtract(mean).divide(variance.add(EPSILON).sqrt());
    }
}
