package org.neuroengine.speech.internal.model.reconstruction;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.BatchNorm;
import org.neuroengine.engine.Convolution;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;

/** Three dense blocks of convolutions over time, with the electrodes as channels and pooling between them. */
final class DenseNet implements Reconstructor.Body {
    private static final int MIN_FRAMES = 12;
    private static final int BLOCKS = 3;
    private final Parameters parameters;
    private final double rate;
    private final int frames;
    private final Convolution first;
    private final List<Block> blocks = new ArrayList<>();
    private final BatchNorm lastNorm;
    private final Linear last;
    private int units;

    /** Batch normalisation, ReLU, convolution and dropout. */
    private record Unit(BatchNorm norm, Convolution convolution) {}

    /** Each layer is one unit, or two with a bottleneck. */
    private record Block(List<List<Unit>> layers, @Nullable Unit transition) {}

    DenseNet(Parameters parameters, ReconstructionSettings settings, int electrodes, int frames) {
        this.parameters = parameters;
        this.frames = frames;
        rate = settings.dropout();
        int growth = settings.growth();
        int channels = 2 * growth;
        first = convolution(parameters.child("first"), electrodes, channels, 3);
        for (int block = 1; block <= BLOCKS; block++) {
            List<List<Unit>> layers = new ArrayList<>();
            for (int i = 0; i < (settings.depth() - 4) / (settings.bottleneck() ? 6 : 3); i++, channels += growth) {
                layers.add(
                        settings.bottleneck()
                                ? List.of(unit(channels, 4 * growth, 1), unit(4 * growth, growth, 3))
                                : List.of(unit(channels, growth, 3)));
            }
            int reduced = block == BLOCKS ? channels : (int) Math.max(1, settings.reduction() * channels + 1e-9);
            blocks.add(new Block(layers, block == BLOCKS ? null : unit(channels, reduced, 1)));
            channels = reduced;
        }
        lastNorm = new BatchNorm(parameters.child("last"), channels, 0);
        last = new Linear(
                parameters.child("last"),
                channels,
                settings.mels(),
                Init.normal(Math.sqrt(2.0 / settings.mels())),
                null);
    }

    private static Convolution convolution(Parameters own, int from, int to, int taps) {
        return new Convolution(
                own,
                new Convolution.Size(from, to, taps, 1),
                Convolution.Padding.CENTRED,
                Init.normal(Math.sqrt(2.0 / (taps * to))));
    }

    private Unit unit(int from, int to, int taps) {
        Parameters own = parameters.child("unit." + units++);
        return new Unit(new BatchNorm(own, from, 0), convolution(own, from, to, taps));
    }

    @Override
    public Tensor apply(Sequences windows, Dropout dropout, boolean training) {
        BiFunction<Sequences, Unit, Sequences> through = (x, unit) ->
                dropout.apply(unit.convolution().apply(x.map(rows -> unit.norm().apply(rows, training))), rate);
        Sequences x = first.apply(padded(windows));
        for (Block block : blocks) {
            for (List<Unit> layer : block.layers()) {
                Sequences grown = x;
                for (Unit unit : layer) {
                    grown = through.apply(grown, unit);
                }
                Tensor added = grown.frames();
                x = x.map(rows -> Tensor.concat(1, List.of(rows, added)));
            }
            x = block.transition() == null
                    ? x
                    : through.apply(x, block.transition()).pooled(frames > MIN_FRAMES ? 3 : 2);
        }
        return last.apply(x.map(rows -> lastNorm.apply(rows, training))
                .pooled(x.lengths()[0])
                .frames());
    }

    private Sequences padded(Sequences windows) {
        if (frames >= MIN_FRAMES) {
            return windows;
        }
        int[] rows = IntStream.range(0, windows.count() * MIN_FRAMES)
                .map(i -> {
                    int t = i % MIN_FRAMES - (MIN_FRAMES - frames) / 2;
                    return t >= 0 && t < frames ? i / MIN_FRAMES * frames + t : -1;
                })
                .toArray();
        return new Sequences(
                windows.frames().gather(rows),
                IntStream.generate(() -> MIN_FRAMES).limit(windows.count()).toArray());
    }
}
