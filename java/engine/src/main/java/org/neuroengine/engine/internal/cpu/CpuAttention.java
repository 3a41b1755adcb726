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
    }

    void forward(float[] context) {
        cpu.workers().rows(layout.queries(), layout.frames(0) * (units + width), query -> {
            int pair = layout.firstPair(query);
            int frame = layout.firstFrame(query);
            int frames = layout.frames(query);
            float[] lanes = new float[loops.lanes()];
            for (int t = 0; t < frames; t++) {
                loops.zip(
                        Binary.ADD,
                        of(inputs.keys()),
                        (frame + t) * units,
                        of(inputs.queries()),
                        query * units,
                        squashed,
                        (pair + t) * units,
                        units);
            }
            loops.map(Unary.TANH, squashed, pair * units, squashed, pair * units, frames * units);
            for (int t = 0; t < frames; t++) {
                weights[pair + t] = loops.dot(squashed, (pair + t) * units, of(inputs.score()), 0, units, lanes);
            }
            loops.softmax(weights, pair, frames);
            Arrays.fill(context, query * width, (query + 1) * width, 0);
            for (int t = 0; t < frames; t++) {
                loops.addScaled(
                        weights[pair + t], of(inputs.values()), (frame + t) * width, context, query * width, width);
            }
        });
    }

    /** A thread takes all the queries of a sequence, so no two add to one frame. */
    @Override
    public void run(Storage dContext, FusedKernels.Attended dInputs) {
        float[] dScores = of(workspace.take(layout.queries() * units));
        Offsets.Groups groups = layout.bySequence();
        cpu.workers().rows(groups.starts().length - 1, layout.frames(0) * (units + width), sequence -> {
            for (int i = groups.starts()[sequence]; i < groups.starts()[sequence + 1]; i++) {
                backward(groups.members()[i], of(dContext), dInputs, dScores);
            }
        });
        for (int query = 0; query < layout.queries(); query++) {
            loops.add(dScores, query * units, of(dInputs.score()), 0, units);
        }
    }

    private void backward(int query, float[] dContext, FusedKernels.Attended dInputs, float[] dScores) {
        int pair = layout.firstPair(query);
        int frame = layout.firstFrame(query);
        float[] lanes = new float[loops.lanes()];
        float[] dWeights = new float[layout.frames(query)];
        for (int t = 0; t < dWeights.length; t++) {
            dWeights[t] = loops.dot(dContext, query * width, of(inputs.values()), (frame + t) * width, width, lanes);
            loops.addScaled(
                    weights[pair + t], dContext, query * width, of(dInputs.values()), (frame + t) * width, width);
        }
        float mean = loops.dot(dWeights, 0, weights, pair, dWeights.length, lanes);
        float[] dSum = new float[units];
        Arrays.fill(dScores, query * units, (query + 1) * units, 0);
        for (int t = 0; t < dWeights.length; t++) {
            float dScore = weights[pair + t] * (dWeights[t] - mean);
            if (Math.abs(dScore) < Loops.TINY) {
                continue;
            }
            int at = (pair + t) * units;
            loops.addScaled(dScore, squashed, at, dScores, query * units, units);
            loops.zip(Binary.MULTIPLY, squashed, at, squashed, at, dSum, 0, units);
            loops.affine(dSum, 0, -dScore, dScore, dSum, 0, units);
            loops.addProduct(dSum, 0, of(inputs.score()), 0, of(dInputs.keys()), (frame + t) * units, units);
            loops.addProduct(dSum, 0, of(inputs.score()), 0, of(dInputs.queries()), query * units, units);
        }
    }
}
