package org.neuroengine.bench;

import java.util.function.Supplier;
import org.neuroengine.engine.Cell;
import org.neuroengine.engine.Directions;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Recurrent;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.openjdk.jmh.annotations.Param;

/** A middle layer of Makin's encoder. */
public class LstmBenchmark extends KernelBenchmark.Trained {
    @Param({"256", "1"})
    public int sentences;

    @Override
    Supplier<Tensor> build(Parameters inputs) {
        Recurrent lstm = new Recurrent(inputs, Cell.LSTM, 800, 400, Directions.BOTH);
        Sequences x = batch(inputs, sentences, 38, 800);
        return () -> lstm.apply(x).outputs().frames();
    }
}
