package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.Attending;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Offsets;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Unary;
import org.neuroengine.engine.internal.backend.Workspace;

/** Additive attention, a query at a time, so that its frames stay in the cache from the scores to the context. */
final class CpuAttention implements FusedKernels.AttentionBackward {
    private final CpuKernels cpu;
    private final Loops loops;
    private final Attending layout;
    private final FusedKernels.Attended inputs;
    private final Workspace workspace;
    private final int units;
    private final int width;
    private final float[] weights; // [pairs]
    private final float[] squashed; // [pairs, units]
    private final int[] inOrder;
    private final float[] ones;

    CpuAttention(CpuKernels cpu, Attending layout, FusedKernels.Attended inputs, float[] weights, Workspace workspace) {
        this.cpu = cpu;
        this.layout = layout;
        this.inputs = inputs;
        this.weights = weights;
        this.workspace = workspace;
        loops = cpu.loops();
        units = layout.units();
        width = layout.width();
        squashed = of(workspace.take(Math.multiplyExact(layout.pairs(), units)));
        int longest = 0;
        int rows = layout.pairs();
        for (int query = 0; query < layout.queries(); query++) {
            longest = Math.max(longest, layout.frames(query));
            rows = Math.max(rows, layout.firstFrame(query) + layout.frames(query));
        }
        inOrder = Rows.inOrder(rows);
        ones = Loops.ones(longest);
    }

    void forward(float[] context) {
        cpu.workers().rows(layout.queries(), layout.frames(0) * (units + width), query -> {
            int pair = layout.firstPair(query);
            int size = layout.frames(query) * units;
            System.arraycopy(of(inputs.keys()), layout.firstFrame(query) * units, squashed, pair * units, size);
            loops.addToRows(ones, 0, of(inputs.queries()), query * units, pairsOf(query));
            loops.map(Unary.TANH, squashed, pair * units, squashed, pair * units, size);
            loops.dotRows(of(inputs.score()), 0, pairsOf(query), weights, pair);
            loops.softmax(weights, pair, layout.frames(query));
            Arrays.fill(context, query * width, (query + 1) * width, 0);
            loops.addRows(weights, pair, valuesOf(query, inputs), context, query * width);
        });
    }

    private Rows pairsOf(int query) {
        return new Rows(squashed, units, inOrder, layout.firstPair(query), layout.frames(query));
    }

    private Rows valuesOf(int query, FusedKernels.Attended source) {
        return new Rows(of(source.values()), width, inOrder, layout.firstFrame(query), layout.frames(query));
    }

    /** A thread takes all the queries of a sequence, so no two add to one frame. */
    @Override
    public void run(Storage dContext, FusedKernels.Attended dInputs) {
        float[] dScores = of(workspace.take(layout.queries() * units));
        float[] dSquashed = of(workspace.take(layout.pairs() * units));
        Offsets.Groups groups = layout.bySequence();
        cpu.workers().rows(groups.starts().length - 1, layout.frames(0) * (units + width), sequence -> {
            for (int i = groups.starts()[sequence]; i < groups.starts()[sequence + 1]; i++) {
                backward(groups.members()[i], of(dContext), dInputs, dScores, dSquashed);
            }
        });
        for (int query = 0; query < layout.queries(); query++) {
            loops.add(dScores, query * units, of(dInputs.score()), 0, units);
        }
    }

    private void backward(
            int query, float[] dContext, FusedKernels.Attended dInputs, float[] dScores, float[] dSquashed) {
        int pair = layout.firstPair(query);
        int frames = layout.frames(query);
        float[] dLogits = new float[frames];
        loops.dotRows(dContext, query * width, valuesOf(query, inputs), dLogits, 0);
        loops.addToRows(weights, pair, dContext, query * width, valuesOf(query, dInputs));
        float mean = loops.dot(dLogits, 0, weights, pair, frames, new float[loops.lanes()]);
        for (int t = 0; t < frames; t++) {
            dLogits[t] = weights[pair + t] * (dLogits[t] - mean);
        }
        loops.flush(dLogits, 0, frames);
        Arrays.fill(dScores, query * units, (query + 1) * units, 0);
        loops.addRows(dLogits, 0, pairsOf(query), dScores, query * units);

        // The pairs become tanh's slopes, and then the gradients of the sums of query and key.
        int at = pair * units;
        int size = frames * units;
        loops.zip(Binary.MULTIPLY, squashed, at, squashed, at, squashed, at, size);
        loops.affine(squashed, at, -1, 1, squashed, at, size);
        Arrays.fill(dSquashed, at, at + size, 0);
        loops.addToRows(dLogits, 0, of(inputs.score()), 0, new Rows(dSquashed, units, inOrder, pair, frames));
        loops.zip(Binary.MULTIPLY, squashed, at, dSquashed, at, squashed, at, size);
        loops.add(squashed, at, of(dInputs.keys()), layout.firstFrame(query) * units, size);
        loops.addRows(ones, 0, pairsOf(query), of(dInputs.queries()), query * units);
    }
}
