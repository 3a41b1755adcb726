package org.neuroengine.engine;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.DropoutMask;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Heads;
import org.neuroengine.engine.internal.backend.Offsets;

/**
 * Multi-head self-attention within each sequence: {@code input.weight} [width, 3 · heads · size] gives the queries, keys
 * and values, {@code distance} adds to each score a number for how far apart its two frames are, and {@code output}
 * joins the heads. The fused kernels never hold a whole sequence's scores, so memory grows only with its length.
 */
public final class SelfAttention {
    /** Stands for the logarithm of 0, without making NaN of a difference. */
    private static final double UNSEEN = -1e30;

    private final Size size;
    private final boolean causal;
    private final Linear input;
    private final Tensor distance;
    private final Linear output;

    /**
     * The sizes of a layer.
     *
     * @param headSize of one head's query, key or value
     * @param window the greatest distance, in frames, at which one frame sees another
     * @param reach the greatest distance that has a number of its own; further ones share it
     */
    public record Size(int width, int heads, int headSize, int window, int reach) {
        public Size {
            Rule.require(
                    width >= 1 && heads >= 1 && headSize >= 1 && window >= 1 && reach >= 0,
                    "self-attention: sizes must be positive, got width %d, %d heads of %d, window %d and reach %d",
                    width,
                    heads,
                    headSize,
                    window,
                    reach);
        }
    }

    /** A frame's output [1, width], and what the next frame needs of this one and those before: at most a window of rows. */
    public record Result(Tensor output, Tensor cache) {}

    /** In a {@code causal} layer no frame sees a later one. The weights start as PyTorch's do. */
    public SelfAttention(Parameters parameters, Size size, boolean causal) {
        this.size = size;
        this.causal = causal;
        int inner = size.heads() * size.headSize();
        input = new Linear(parameters.child("input"), size.width(), 3 * inner, Init.fanIn(size.width()), null);
        distance = parameters.create("distance", Init.normal(1), (causal ? 1 : 2) * size.reach() + 1);
        output = new Linear(parameters.child("output"), inner, size.width(), Init.fanIn(inner), Init.fanIn(inner));
    }

    /** A share {@code rate} of the attention's weights is dropped. */
    public Sequences apply(Sequences x, Dropout dropout, double rate) {
        int[] lengths = x.lengths();
        Heads heads = heads(lengths, dropout.mask(lengths, 0, rate));
        Tensor projected = input.apply(x.frames());
        Tensor attended = distance.backend()
                .fused()
                .map(kernels -> fused(kernels, heads, projected))
                .orElseGet(() -> definition(heads, projected));
        return new Sequences(output.apply(attended), lengths);
    }

    /** The next frame [1, width] of a causal layer's stream. The first has no cache. */
    public Result next(Tensor frame, @Nullable Tensor cache) {
        Rule.require(causal, "self-attention: only a causal layer can take a frame at a time");
        Rule.require(
                frame.shape().equals(Shape.of(1, size.width())),
                "self-attention: the frame must be [1, %d], got %s",
                size.width(),
                frame.shape());
        Tensor own = input.apply(frame);
        Tensor seen = cache == null ? own : Tensor.concat(0, List.of(cache, own));
        int length = seen.size(0);
        int[] lengths = {length};
        Tensor attended = attend(heads(lengths, Dropout.off().mask(lengths, 0, 0)), 0, seen, length - 1);
        return new Result(output.apply(attended), seen.slice(0, Math.max(0, length - size.window()), length));
    }

    private Heads heads(int[] lengths, DropoutMask mask) {
        int[] starts = Offsets.of(lengths);
        int window = Math.min(size.window(), starts[lengths.length]);
        return new Heads(starts, size.heads(), size.headSize(), window, causal ? 0 : window, size.reach(), mask);
    }

    private Tensor definition(Heads heads, Tensor projected) {
        List<Tensor> parts = new ArrayList<>();
        for (int sequence = 0; sequence < heads.sequences(); sequence++) {
            Tensor own = projected.slice(0, heads.starts()[sequence], heads.starts()[sequence + 1]);
            parts.add(attend(heads, sequence, own, 0));
        }
        return Tensor.concat(0, parts);
    }

    /** The heads' outputs for the frames of one sequence from {@code first} on. */
    private Tensor attend(Heads heads, int sequence, Tensor projected, int first) {
        int length = heads.length(sequence);
        Tensor bias = bias(heads, first, length);
        List<Tensor> outputs = new ArrayList<>();
        for (int head = 0; head < heads.count(); head++) {
            Tensor queries = columns(projected, head).slice(0, first, length);
            Tensor keys = columns(projected, heads.count() + head);
            Tensor values = columns(projected, 2 * heads.count() + head);
            Tensor scores = queries.matmul(keys.transpose(0, 1)).multiply(heads.scale());
            Tensor weights = scores.add(bias).logSoftmax().exp();
            DropoutMask mask =
                    heads.mask().part(heads.starts()[sequence] + first, length - first, head * length, length);
            outputs.add(Dropout.masked(mask, weights).matmul(values));
        }
        return Tensor.concat(1, outputs);
    }

    private Tensor columns(Tensor projected, int part) {
        return projected.slice(1, part * size.headSize(), (part + 1) * size.headSize());
    }

    /** [the frames from {@code first} on, the frames that they might see]. */
    private Tensor bias(Heads heads, int first, int length) {
        int[] picks = new int[(length - first) * length];
        for (int i = 0; i < picks.length; i++) {
            int offset = i % length - (first + i / length);
            picks[i] = heads.sees(offset) ? heads.bias(offset) : heads.biases();
        }
        Tensor table = Tensor.concat(0, List.of(distance, distance.device().full(UNSEEN, 1)));
        return table.gather(picks).reshape(length - first, length);
    }

    private Tensor fused(FusedKernels kernels, Heads heads, Tensor projected) {
        Device device = projected.device();
        List<Tensor> inputs = List.of(projected, distance);
        Tensor y = device.empty(Shape.of(heads.rows(), heads.width()));
        FusedKernels.SelfAttentionBackward backward = device.withWorkspace(
                inputs,
                workspace ->
                        kernels.selfAttend(heads, projected.storage(), y.beside(distance), y.storage(), workspace));
        device.record(
                inputs,
                List.of(y),
                flow -> flow.fill(
                        slots -> backward.run(flow.of(y).storage(), slots.of(projected), slots.of(distance))));
        return y;
    }
}
