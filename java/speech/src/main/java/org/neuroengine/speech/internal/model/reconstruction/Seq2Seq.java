package org.neuroengine.speech.internal.model.reconstruction;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.neuroengine.engine.Attention;
import org.neuroengine.engine.Cell;
import org.neuroengine.engine.Directions;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Recurrent;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;

/** A GRU encoder, global attention over its outputs, and one step of a GRU decoder whose top state is the prediction. */
final class Seq2Seq implements Reconstructor.Body {
    private final int mels;
    private final double rate;
    private final List<Recurrent> encoder = new ArrayList<>();
    private final Attention attention;
    private final List<Recurrent> decoder = new ArrayList<>();

    Seq2Seq(Parameters parameters, ReconstructionSettings settings, int channels) {
        mels = settings.mels();
        rate = settings.dropout();
        for (int i = 0; i < settings.encoderLayers(); i++) {
            encoder.add(new Recurrent(
                    parameters.child("encoder." + i),
                    Cell.GRU,
                    i == 0 ? channels : settings.bidirectional() ? 2 * mels : mels,
                    mels,
                    settings.bidirectional() ? Directions.BOTH : Directions.FORWARD));
        }
        attention = new Attention(parameters.child("attention"), mels, mels, mels, false);
        for (int i = 0; i < settings.decoderLayers(); i++) {
            decoder.add(new Recurrent(parameters.child("decoder." + i), Cell.GRU, mels, mels, Directions.FORWARD));
        }
    }

    @Override
    public Tensor apply(Sequences windows, Dropout dropout, boolean training) {
        Sequences x = windows;
        List<Tensor> ends = new ArrayList<>();
        for (Recurrent layer : encoder) {
            Recurrent.Result result = layer.apply(dropout.apply(x, ends.isEmpty() ? 0 : rate));
            x = result.outputs();
            ends.add(summed(result.last().hidden()));
        }
        // Counting from the top, each decoder layer starts where an encoder layer ended.
        List<Tensor> starts = IntStream.range(0, decoder.size())
                .mapToObj(i -> ends.get(Math.max(0, ends.size() - decoder.size() + i)))
                .toList();
        Tensor context = attention
                .apply(
                        starts.stream().reduce(Tensor::add).orElseThrow(),
                        attention.remember(x.map(this::summed)),
                        IntStream.range(0, x.count()).toArray())
                .context();
        Sequences y = new Sequences(
                context, IntStream.generate(() -> 1).limit(x.count()).toArray());
        for (int i = 0; i < decoder.size(); i++) {
            y = decoder.get(i)
                    .apply(dropout.apply(y, i == 0 ? 0 : rate), new Recurrent.State(List.of(starts.get(i))))
                    .outputs();
        }
        return y.frames();
    }

    /** Of the two directions. */
    private Tensor summed(Tensor rows) {
        return rows.size(1) == mels ? rows : rows.reshape(rows.size(0), 2, mels).sum(1);
    }
}
