package org.neuroengine.bench;

import java.util.function.Supplier;
import org.neuroengine.engine.LayerNorm;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.openjdk.jmh.annotations.Param;

/** The ops of the Brain-to-text models that memory bounds, on as many values as the transformer's hidden layer has. */
public class FrameBenchmark extends KernelBenchmark.Trained {
    @Param({"layer-norm", "gelu", "softsign", "smoothing"})
    public String op;

    @Override
    Supplier<Tensor> build(Parameters inputs) {
        Sequences x = batch(inputs, 32, 100, 1536);
        LayerNorm norm = new LayerNorm(inputs, x.width());
        return switch (op) {
            case "layer-norm" -> () -> norm.apply(x.frames());
            case "gelu" -> x.frames()::gelu;
            case "softsign" -> x.frames()::softsign;
            default -> () -> x.smoothed(2, 4).frames();
        };
    }
}
