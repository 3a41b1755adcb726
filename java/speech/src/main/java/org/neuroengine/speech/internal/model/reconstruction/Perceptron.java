package org.neuroengine.speech.internal.model.reconstruction;

import java.util.ArrayList;
import java.util.List;
import org.neuroengine.engine.BatchNorm;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;

/** Blocks of a linear layer, batch normalisation, leaky ReLU and dropout. Batch normalisation makes biases redundant. */
final class Perceptron implements Reconstructor.Body {
    private static final double SLOPE = 0.25;
    private final List<Block> blocks = new ArrayList<>();

    private record Block(Linear linear, BatchNorm norm, double dropout) {}

    Perceptron(Parameters parameters, ReconstructionSettings settings, int inputs) {
        for (int i = 0; i <= settings.blocks(); i++) {
            boolean last = i == settings.blocks();
            int from = i == 0 ? inputs : settings.width();
            int to = last ? settings.mels() : settings.width();
            Parameters own = parameters.child("block." + i);
            blocks.add(new Block(
                    new Linear(own, from, to, Init.fanIn(from), null),
                    new BatchNorm(own, to, last ? 1 : SLOPE),
                    last ? 0 : settings.dropout()));
        }
    }

    @Override
    public Tensor apply(Sequences windows, Dropout dropout, boolean training) {
        Sequences x = Reconstructor.flattened(windows);
        for (Block block : blocks) {
            x = dropout.apply(x.map(rows -> block.norm().apply(block.linear().apply(rows), training)), block.dropout());
        }
        return x.frames();
    }
}
