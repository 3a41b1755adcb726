package org.neuroengine.speech.internal.model.ctc;

import java.util.ArrayList;
import java.util.List;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.LayerNorm;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.SelfAttention;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;

/** Blocks of self-attention and a perceptron. Each of the two reads a normalised copy of the frames and adds to them. */
final class TransformerEncoder implements Encoder {
    /** The greatest distance, in frames, that attention tells from the next. */
    private static final int REACH = 199;

    private final int width;
    private final double rate;
    private final List<Block> blocks = new ArrayList<>();
    private final LayerNorm lastNorm;

    private record Block(LayerNorm firstNorm, SelfAttention attention, LayerNorm secondNorm, Linear up, Linear down) {}

    /** {@code frameRate} is in Hz. */
    TransformerEncoder(Parameters parameters, CtcSettings settings, double frameRate) {
        width = settings.filters();
        rate = settings.dropout();
        int hidden = settings.hidden();
        int window = (int) Math.max(1, Math.round(settings.attentionSeconds() * frameRate));
        SelfAttention.Size size = new SelfAttention.Size(width, settings.heads(), settings.headSize(), window, REACH);
        for (int i = 0; i < settings.layers(); i++) {
            Parameters own = parameters.child(String.valueOf(i));
            blocks.add(new Block(
                    new LayerNorm(own.child("first_norm"), width),
                    new SelfAttention(own.child("attention"), size, !settings.bidirectional()),
                    new LayerNorm(own.child("second_norm"), width),
                    new Linear(own.child("up"), width, hidden, Init.fanIn(width), Init.fanIn(width)),
                    new Linear(own.child("down"), hidden, width, Init.fanIn(hidden), Init.fanIn(hidden))));
        }
        lastNorm = new LayerNorm(parameters.child("norm"), width);
    }

    @Override
    public int width() {
        return width;
    }

    @Override
    public List<Sequences> apply(Sequences frames, Dropout dropout) {
        List<Sequences> outputs = new ArrayList<>();
        Sequences x = frames;
        for (Block block : blocks) {
            Sequences attended = block.attention.apply(x.map(block.firstNorm::apply), dropout, rate);
            x = withPerceptron(block, dropout.apply(attended, rate).map(x.frames()::add), dropout);
            outputs.add(x);
        }
        return outputs;
    }

    private Sequences withPerceptron(Block block, Sequences x, Dropout dropout) {
        Sequences hidden =
                x.map(frames -> block.up.apply(block.secondNorm.apply(frames)).gelu());
        Sequences change = dropout.apply(hidden, rate).map(block.down::apply);
        return dropout.apply(change, rate).map(x.frames()::add);
    }

    @Override
    public Tensor finish(Tensor output) {
        return lastNorm.apply(output);
    }

    @Override
    public Next next(Tensor frame, List<Tensor> memory) {
        List<Tensor> caches = new ArrayList<>();
        Tensor x = frame;
        for (Block block : blocks) {
            Tensor cache = memory.isEmpty() ? null : memory.get(caches.size());
            SelfAttention.Result attended = block.attention.next(block.firstNorm.apply(x), cache);
            caches.add(attended.cache());
            x = withPerceptron(block, new Sequences(x.add(attended.output()), 1), Dropout.off())
                    .frames();
        }
        return new Next(x, caches);
    }
}
