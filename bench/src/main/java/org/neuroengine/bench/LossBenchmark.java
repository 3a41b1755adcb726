package org.neuroengine.bench;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.neuroengine.engine.Ctc;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.openjdk.jmh.annotations.Param;

/** The word loss of a batch, and the CTC loss of another. */
public class LossBenchmark extends KernelBenchmark.Trained {
    @Param({"cross-entropy", "ctc"})
    public String kind;

    @Override
    Supplier<Tensor> build(Parameters inputs) {
        Random random = new Random(0);
        if (kind.equals("ctc")) {
            Sequences logits = batch(inputs, 64, 100, 30);
            List<int[]> labels = Stream.generate(() -> random.ints(40, 1, 30).toArray())
                    .limit(64)
                    .toList();
            return () -> Ctc.loss(logits, labels);
        }
        Tensor logits = inputs.create("logits", NOISE, 2560, 1806);
        int[] labels = random.ints(2560, 0, 1806).toArray();
        return () -> logits.crossEntropy(labels);
    }
}
