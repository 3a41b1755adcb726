package org.neuroengine.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.neuroengine.engine.internal.backend.Attending;
import org.neuroengine.engine.internal.backend.FusedKernels;

/**
 * Additive attention: a query weighs the frames of one sequence by the softmax of score · tanh(Q · query + K · frame).
 * Only real frames take part. The weights start as PyTorch's linear layers do.
 */
public final class Attention {
    private final Linear query;
    private final Linear key;
    private final Tensor score;

    /** Frames to attend to, with their keys, which every query shares. */
    public record Memory(Sequences keys, Sequences values) {}

    /**
     * What each query found.
     *
     * @param context [queries, width]
     * @param weights those of each query's frames, end to end; a constant
     */
    public record Result(Tensor context, Tensor weights) {}

    public Attention(Parameters parameters, int queryWidth, int frameWidth, int units, boolean bias) {
        Init keys = Init.fanIn(frameWidth);
        query = new Linear(parameters.child("query"), queryWidth, units, Init.fanIn(queryWidth), null);
        key = new Linear(parameters.child("key"), frameWidth, units, keys, bias ? keys : null);
        score = parameters.create("score", Init.fanIn(units), units);
    }

    public Memory remember(Sequences frames) {
        return new Memory(frames.map(key::apply), frames);
    }

    /** Row i of {@code queries} attends to sequence {@code sequences[i]}. */
    public Result apply(Tensor queries, Memory memory, int... sequences) {
        Rule.require(
                queries.shape().rank() == 2 && queries.size(0) == sequences.length,
                "attention: needs queries [rows, width] and a sequence for each row, got %s and %d",
                queries.shape(),
                sequences.length);
        int[] lengths = memory.values().lengths();
        Rule.require(
                memory.keys().width() == score.size(0)
                        && Arrays.equals(memory.keys().lengths(), lengths),
                "attention: the memory is another layer's");
        for (int sequence : sequences) {
            Rule.require(
                    sequence >= 0 && sequence < lengths.length,
                    "attention: there is no sequence %d among %d",
                    sequence,
                    lengths.length);
        }
        Attending layout = new Attending(
                lengths, sequences.clone(), score.size(0), memory.values().width());
        Tensor asked = query.apply(queries);
        Tensor keys = memory.keys().frames();
        Tensor values = memory.values().frames();
        return score.backend()
                .fused()
                .map(kernels -> fused(kernels, layout, asked, keys, values))
                .orElseGet(() -> definition(layout, asked, keys, values));
    }

    private Result definition(Attending layout, Tensor asked, Tensor keys, Tensor values) {
        List<Tensor> contexts = new ArrayList<>();
        List<Tensor> weights = new ArrayList<>();
        for (int i = 0; i < layout.queries(); i++) {
            int from = layout.firstFrame(i);
            int to = from + layout.frames(i);
            Tensor scores = keys.slice(0, from, to)
                    .add(asked.gather(i))
                    .tanh()
                    .multiply(score)
                    .sum(1);
            weights.add(scores.logSoftmax().exp());
            contexts.add(weights.get(i).reshape(1, to - from).matmul(values.slice(0, from, to)));
        }
        return new Result(Tensor.concat(0, contexts), Tensor.concat(0, weights).detach());
    }

    private Result fused(FusedKernels kernels, Attending layout, Tensor asked, Tensor keys, Tensor values) {
        Device device = score.device();
        List<Tensor> inputs = List.of(asked, keys, values, score);
        Tensor context = device.empty(Shape.of(layout.queries(), layout.width()));
        Tensor weights = device.empty(Shape.of(layout.pairs()));
        FusedKernels.AttentionBackward backward = device.withWorkspace(
                inputs,
                workspace -> kernels.attend(
                        layout,
                        new FusedKernels.Attended(
                                asked.storage(), score.beside(keys), score.beside(values), score.storage()),
                        context.storage(),
                        weights.storage(),
                        workspace));
        device.record(
                inputs,
                List.of(context),
                flow -> backward.run(
                        flow.of(context).storage(),
                        new FusedKernels.Attended(flow.sum(asked), flow.sum(keys), flow.sum(values), flow.sum(score))));
        return new Result(context, weights);
    }
}
