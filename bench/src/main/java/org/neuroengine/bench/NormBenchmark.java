package org.neuroengine.bench;

import java.util.function.Supplier;
import org.neuroengine.engine.BatchNorm;
import org.neuroengine.engine.EluNorm;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.openjdk.jmh.annotations.Param;

/** wav2vec's first normalisation, and one of DenseNet's. */
public class NormBenchmark extends KernelBenchmark.Trained {
    @Param({"elu", "batch"})
    public String kind;

    @Override
    Supplier<Tensor> build(Parameters inputs) {
        if (kind.equals("batch")) {
            BatchNorm norm = new BatchNorm(inputs, 200, 0);
            Tensor x = inputs.create("x", NOISE, 288, 200);
            return () -> norm.apply(x, true);
        }
        EluNorm norm = new EluNorm(inputs, 512, EluNorm.Over.FRAME);
        Sequences x = batch(inputs, 1, 40_000, 512);
        return () -> norm.apply(x).frames();
    }
}
