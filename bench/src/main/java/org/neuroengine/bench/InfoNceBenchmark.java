package org.neuroengine.bench;

import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.neuroengine.engine.InfoNce;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Tensor;

/** A segment of wav2vec: 8 lags of 6666 frames, each among 11 candidates. */
public class InfoNceBenchmark extends KernelBenchmark.Trained {
    @Override
    Supplier<Tensor> build(Parameters inputs) {
        Tensor predictions = inputs.create("predictions", Init.uniform(0.1), 8 * 6666, 512);
        Tensor targets = inputs.create("targets", NOISE, 6666, 512);
        int[] drawn = new Random(0).ints((6666 + 8) * 11L, 0, 6666).toArray();
        int[] candidates = IntStream.range(0, 8 * 6666 * 11)
                .map(i -> drawn[(i / 88 + i / 11 % 8) * 11 + i % 11])
                .toArray();
        return () -> InfoNce.of(predictions, targets, candidates).losses();
    }
}
