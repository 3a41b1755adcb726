package org.neuroengine.speech.internal.wav2vec;

import java.util.Map;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Shape;
import org.neuroengine.engine.Tensor;
import org.neuroengine.signal.internal.Moments;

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
        double[] means = contexts.means();
        double[] deviations = contexts.deviations();
        HostTensor centres = new HostTensor(Shape.of(means.length), new float[means.length]);
        HostTensor squares = new HostTensor(centres.shape(), new float[means.length]);
        for (int i = 0; i < means.length; i++) {
            centres.values()[i] = (float) means[i];
            squares.values()[i] = (float) (deviations[i] * deviations[i]);
        }
        parameters.load(Map.of("mean", centres, "variance", squares));
    }

    Tensor apply(Tensor contexts) {
        return contexts.subtract(mean).divide(variance.add(EPSILON).sqrt());
    }
}
