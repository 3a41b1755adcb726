package org.neuroengine.bench;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.neuroengine.engine.Filterbank;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Tensor;

/** Eight high-gamma bands over a minute of 480 channels at 400 Hz. */
public class FilterbankBenchmark extends KernelBenchmark {
    @Override
    Supplier<Tensor> build(Parameters inputs) {
        List<Filterbank.Band> bands = IntStream.range(0, 8)
                .mapToObj(i -> new Filterbank.Band((73 + 10.1 * i) / 400, (4.68 + 0.277 * i) / 400))
                .toList();
        Filterbank filterbank = new Filterbank(bands, 2);
        Tensor x = inputs.create("x", NOISE, 24_000, 480);
        return () -> filterbank.apply(x);
    }
}
