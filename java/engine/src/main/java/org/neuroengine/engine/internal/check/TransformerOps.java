package org.neuroengine.engine.internal.check;

import static org.neuroengine.engine.internal.check.OpTable.ANY;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.LayerNorm;
import org.neuroengine.engine.SelfAttention;
import org.neuroengine.engine.SelfAttention.Size;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.engine.internal.check.Op.Sample;

/** The op table's rows for the parts of a transformer, and for smoothing its input. */
final class TransformerOps {
    private TransformerOps() {}

    static List<Op> all() {
        return List.of(
                Op.of(
                                "LayerNorm.apply",
                                IntStream.of(3, 15, 16, 17, 521).mapToObj(channels -> norm(channels, channels)))
                        .refuses("frames must have 3 values", norm(3, 4)),
                Op.of(
                                "SelfAttention.apply",
                                Stream.of(
                                        attention(new Size(1, 1, 1, 1, 0), true, 0, 1),
                                        attention(new Size(5, 2, 3, 1000, 4), true, 0.3, 17, 1, 33),
                                        attention(new Size(7, 3, 16, 1000, 40), false, 0, 15, 16),
                                        attention(new Size(6, 1, 67, 9, 3), false, 0.2, 2, 71),
                                        attention(new Size(4, 2, 5, 37, 199), true, 0.1, 107)))
                        .refuses("below 1", attention(new Size(1, 1, 1, 1, 0), true, 1, 1)),
                Op.of("SelfAttention.next", Stream.of(stream(new Size(5, 2, 3, 2, 1), true)))
                        .refuses("only a causal layer", stream(new Size(1, 1, 1, 1, 0), false)),
                Op.of(
                                "Sequences.smoothed",
                                Stream.of(
                                        smoothed(1, 0, 1, 1),
                                        smoothed(2, 4, 17, 3, 1, 40),
                                        smoothed(0.7, 2, 16, 5, 4),
                                        smoothed(5, 10, 131, 150, 21)))
                        .refuses("deviation must be positive", smoothed(0, 1, 1, 1)));
    }

    private static Sample norm(int channels, int given) {
        return inputs -> {
            LayerNorm layer = new LayerNorm(inputs, channels);
            LayerOps.scatter(inputs);
            return OpTable.on(layer::apply, 131, given).build(inputs);
        };
    }

    private static Sample attention(Size size, boolean causal, double rate, int... lengths) {
        return inputs -> {
            SelfAttention layer = new SelfAttention(inputs, size, causal);
            Tensor x = inputs.create("x", ANY, Arrays.stream(lengths).sum(), size.width());
            return () -> List.of(layer.apply(new Sequences(x, lengths), Dropout.seeded(7, 2), rate)
                    .frames());
        };
    }

    private static Sample stream(Size size, boolean causal) {
        return inputs -> {
            SelfAttention layer = new SelfAttention(inputs, size, causal);
            Tensor x = inputs.create("x", ANY, 4, size.width());
            return () -> {
                List<Tensor> outputs = new ArrayList<>();
                Tensor cache = null;
                for (int t = 0; t < x.size(0); t++) {
                    SelfAttention.Result result = layer.next(x.gather(t), cache);
                    outputs.add(result.output());
                    cache = result.cache();
                }
                return outputs;
            };
        };
    }

    private static Sample smoothed(double deviation, int radius, int width, int... lengths) {
        return OpTable.on(
                x -> new Sequences(x, lengths).smoothed(deviation, radius).frames(),
                Arrays.stream(lengths).sum(),
                width);
    }
}
