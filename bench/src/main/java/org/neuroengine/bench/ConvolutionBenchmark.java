package org.neuroengine.bench;

import java.util.function.Supplier;
import org.neuroengine.engine.Convolution;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.openjdk.jmh.annotations.Param;

/** The strided convolution, with the gradients of its weights and its input. */
public class ConvolutionBenchmark extends KernelBenchmark.Trained {
    @Param({"makin", "wav2vec"})
    public String layer;

    @Override
    Supplier<Tensor> build(Parameters inputs) {
        boolean makin = layer.equals("makin");
        Convolution.Size size = makin ? new Convolution.Size(480, 100, 12, 12) : new Convolution.Size(245, 512, 8, 5);
        Convolution convolution = new Convolution(inputs, size, Convolution.Padding.NONE, NOISE);
        Sequences x = makin ? batch(inputs, 256, 456, 480) : batch(inputs, 1, 200_000, 245);
        return () -> convolution.apply(x).frames();
    }
}
