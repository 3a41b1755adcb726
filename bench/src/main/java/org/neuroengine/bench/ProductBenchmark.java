package org.neuroengine.bench;

import java.util.function.Supplier;
import java.util.stream.Stream;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Tensor;
import org.openjdk.jmh.annotations.Param;

/** The matrix product. Forward is 2 · m · k · n operations, and training three times that. */
public class ProductBenchmark extends KernelBenchmark.Trained {
    /** m, k, n: a large square, an encoder layer's inputs, one of its steps, the word logits. */
    @Param({"4096x4096x4096", "9728x800x1600", "256x400x1600", "2560x800x1806"})
    public String shape;

    @Override
    Supplier<Tensor> build(Parameters inputs) {
        int[] sizes = Stream.of(shape.split("x")).mapToInt(Integer::parseInt).toArray();
        Tensor a = inputs.create("a", NOISE, sizes[0], sizes[1]);
        Tensor b = inputs.create("b", NOISE, sizes[1], sizes[2]);
        return () -> a.matmul(b);
    }
}
