package org.neuroengine.bench;

import java.util.function.Supplier;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.SelfAttention;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.openjdk.jmh.annotations.Param;

/** One of the transformer's attention layers with its two products, on 3,200 frames in sequences of a length. */
public class SelfAttentionBenchmark extends KernelBenchmark.Trained {
    @Param({"100", "3200"})
    public int length;

    @Param({"true", "false"})
    public boolean causal;

    @Override
    Supplier<Tensor> build(Parameters inputs) {
        SelfAttention layer = new SelfAttention(inputs, new SelfAttention.Size(384, 6, 64, length, 199), causal);
        Sequences x = batch(inputs, 3200 / length, length, 384);
        return () -> layer.apply(x, Dropout.seeded(0, 0), 0.35).frames();
    }
}
