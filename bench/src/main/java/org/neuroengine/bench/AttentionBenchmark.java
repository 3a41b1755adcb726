package org.neuroengine.bench;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.neuroengine.engine.Attention;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Tensor;

/** One word's attention for 128 sentences of 38 frames, with their keys given. */
public class AttentionBenchmark extends KernelBenchmark.Trained {
    @Override
    Supplier<Tensor> build(Parameters inputs) {
        Attention attention = new Attention(inputs, 800, 800, 200, true);
        Attention.Memory memory = new Attention.Memory(batch(inputs, 128, 38, 200), batch(inputs, 128, 38, 800));
        Tensor queries = inputs.create("queries", NOISE, 128, 800);
        return () -> attention
                .apply(queries, memory, IntStream.range(0, 128).toArray())
                .context();
    }
}
