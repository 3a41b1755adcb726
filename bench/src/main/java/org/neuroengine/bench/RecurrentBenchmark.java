package org.neuroengine.bench;

import java.util.function.Supplier;
import org.neuroengine.engine.Cell;
import org.neuroengine.engine.Directions;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Recurrent;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.openjdk.jmh.annotations.Param;

/** A middle layer of the encoder. */
public class RecurrentBenchmark extends KernelBenchmark.Trained {
    @Param({"LSTM", "GRU"})
    public Cell cell;

    @Param({"256", "1"})
    public int sentences;

    @Override
    Supplier<Tensor> build(Parameters inputs) {
        Recurrent layer = new Recurrent(inputs, cell, 800, 400, Directions.BOTH);
        Sequences x = batch(inputs, sentences, 38, 800);
        return () -> layer.apply(x).outputs().frames();
    }
}
