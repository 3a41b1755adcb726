package org.neuroengine.engine.internal.cpu;

import java.util.Objects;
import org.neuroengine.engine.internal.backend.DropoutMask;

/** {@link ScoreLoops} by {@code native/cpu/scores.h}. */
final class NativeScoreLoops extends ScoreLoops {
    @Override
    void weigh(Loops loops, Sight sight, Block block, float[] scores) {
        check(sight, block, scores, sight.bias());
        DropoutMask mask = sight.mask();
        Jni.weigh(
                block.rows(),
                block.columns(),
                block.own(),
                sight.behind(),
                sight.ahead(),
                sight.scale(),
                sight.bias(),
                mask.rowKeys(),
                block.firstKey(),
                block.firstDraw(),
                mask.threshold(),
                (float) mask.scale(),
                scores);
    }

    @Override
    void weighBackward(Loops loops, Sight sight, Block block, float[] scores, float[] gradients, float[] dBias) {
        check(sight, block, scores, sight.bias());
        check(sight, block, gradients, dBias);
        DropoutMask mask = sight.mask();
        Jni.weighBackward(
                block.rows(),
                block.columns(),
                block.own(),
                sight.behind(),
                sight.ahead(),
                sight.scale(),
                sight.bias(),
                mask.rowKeys(),
                block.firstKey(),
                block.firstDraw(),
                mask.threshold(),
                (float) mask.scale(),
                scores,
                gradients,
                dBias);
    }

    private static void check(Sight sight, Block block, float[] scores, float[] biases) {
        Bounds.checkRange(scores, 0, block.rows(), block.columns());
        Objects.checkFromIndexSize(block.own(), block.rows(), block.columns());
        Objects.checkFromIndexSize(block.firstKey(), block.rows(), sight.mask().rowKeys().length);
        Objects.checkFromIndexSize(sight.behind(), sight.ahead(), biases.length - 1);
    }

    private static final class Jni {
        static native void weigh(
                int rows,
                int columns,
                int own,
                int behind,
                int ahead,
                float scale,
                float[] bias,
                int[] keys,
                int firstKey,
                int firstDraw,
                int threshold,
                float kept,
                float[] scores);

        static native void weighBackward(
                int rows,
                int columns,
                int own,
                int behind,
                int ahead,
                float scale,
                float[] bias,
                int[] keys,
                int firstKey,
                int firstDraw,
                int threshold,
                float kept,
                float[] scores,
                float[] gradients,
                float[] dBias);
    }
}
