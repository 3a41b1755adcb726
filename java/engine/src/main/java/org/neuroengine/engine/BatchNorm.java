package org.neuroengine.engine;

import java.util.List;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Normalising;

/**
 * Batch normalisation and the leaky ReLU that follows it: {@code gain} and {@code shift}, and the running {@code mean}
 * and {@code variance}, which are saved with them but get no gradient. The momentum is 0.1, as in PyTorch.
 */
public final class BatchNorm {
    private static final double DECAY = 0.9;
    private final Tensor gain;
    private final Tensor shift;
    private final Tensor mean;
    private final Tensor variance;
    private final double slope;

    /** {@code slope} multiplies negative outputs: 0 makes a ReLU, and 1 no activation. */
    public BatchNorm(Parameters parameters, int channels, double slope) {
        Rule.require(slope >= 0 && slope <= 1, "batch norm: the slope must be from 0 to 1, got %s", slope);
        gain = parameters.create("gain", Init.constant(1), channels);
        shift = parameters.create("shift", Init.constant(0), channels);
        mean = parameters.statistic("mean", 0, channels);
        variance = parameters.statistic("variance", 1, channels);
        this.slope = slope;
    }

    /** Training normalises x [rows, channels] by its own statistics, and moves the running ones towards them unless frozen. */
    public Tensor apply(Tensor x, boolean training) {
        Rule.require(
                x.shape().rank() == 2 && x.size(1) == gain.size(0),
                "batch norm: needs [rows, %d], got %s",
                gain.size(0),
                x.shape());
        if (!training) {
            return activated(x.subtract(mean), variance);
        }
        return gain.backend().fused().map(kernels -> fused(kernels, x)).orElseGet(() -> definition(x));
    }

    private Tensor definition(Tensor x) {
        Tensor batchMean = x.mean(0);
        Tensor centred = x.subtract(batchMean);
        Tensor batchVariance = centred.square().mean(0);
        remember(batchMean, batchVariance, x.size(0));
        return activated(centred, batchVariance);
    }

    private Tensor activated(Tensor centred, Tensor spread) {
        return centred.multiply(
                        gain.divide(spread.add(FusedKernels.NORM_EPSILON).sqrt()))
                .add(shift)
                .leakyRelu(slope);
    }

    private void remember(Tensor batchMean, Tensor batchVariance, int rows) {
        if (gain.trainable && rows > 1) {
            Tensor unbiased = batchVariance.detach().multiply(rows / (rows - 1.0));
            mean.backend().blend(batchMean.storage(), DECAY, mean.storage(), mean.size(0));
            mean.backend().blend(unbiased.storage(), DECAY, variance.storage(), mean.size(0));
        }
    }

    private Tensor fused(FusedKernels kernels, Tensor x) {
        Tensor y = x.like();
        Tensor batchMean = mean.like();
        Tensor batchVariance = mean.like();
        FusedKernels.NormBackward backward = kernels.batchNorm(
                new Normalising(x.size(0), x.size(1), (float) slope, batchMean.storage(), batchVariance.storage()),
                gain.beside(x),
                new Affine(gain.storage(), shift.storage()),
                y.storage());
        remember(batchMean, batchVariance, x.size(0));
        x.device()
                .record(
                        List.of(x, gain, shift),
                        List.of(y),
                        flow -> flow.fill(slots -> backward.run(
                                flow.of(y).storage(), slots.of(x), new Affine(slots.of(gain), slots.of(shift)))));
        return y;
    }
}
