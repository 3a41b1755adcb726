package org.neuroengine.engine.internal.cpu;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.DropoutMask;

/** Self-attention's softmax over blocks of scores, in plain Java. */
class ScoreLoops {
    /**
     * What all blocks of one call share.
     *
     * @param bias for each offset from -behind to ahead
     */
    record Sight(int behind, int ahead, float scale, float[] bias, DropoutMask mask) {}

    /**
     * The scores [rows, columns] of some consecutive frames for all those that any of them sees.
     *
     * @param own the column of the first row's own frame
     * @param firstKey the mask's row for the first row
     * @param firstDraw its column for the first column
     */
    record Block(int rows, int columns, int own, int firstKey, int firstDraw) {
        int from(Sight sight, int row) {
            return Math.max(0, own + row - sight.behind());
        }

        int to(Sight sight, int row) {
            return Math.min(columns, own + row + sight.ahead() + 1);
        }

        int biasAt(Sight sight, int row) {
            return from(sight, row) - own - row + sight.behind();
        }

        /** What dropout multiplies a weight by. */
        float gain(DropoutMask mask, int row, int column) {
            int draw = DropoutMask.draw(mask.rowKeys()[firstKey + row], firstDraw + column);
            return draw >= mask.threshold() ? (float) mask.scale() : 0;
        }
    }

    /** Turns products of queries and keys into weights, with dropout. A frame that is not seen weighs 0. */
    void weigh(Loops loops, Sight sight, Block block, float[] scores) {
        for (int row = 0; row < block.rows(); row++) {
            softmax(loops, sight, block, row, scores);
            int start = row * block.columns();
            for (int column = block.from(sight, row); column < block.to(sight, row); column++) {
                scores[start + column] *= block.gain(sight.mask(), row, column);
            }
        }
    }

    /** Does the same, turns the weights' gradients into the products', and adds the biases' to {@code dBias}. */
    void weighBackward(Loops loops, Sight sight, Block block, float[] scores, float[] gradients, float[] dBias) {
        for (int row = 0; row < block.rows(); row++) {
            softmax(loops, sight, block, row, scores);
            clearUnseen(sight, block, row, gradients);
            int start = row * block.columns();
            int from = block.from(sight, row);
            int to = block.to(sight, row);
            float mean = 0;
            for (int column = from; column < to; column++) {
                gradients[start + column] *= block.gain(sight.mask(), row, column);
                mean += scores[start + column] * gradients[start + column];
            }
            for (int column = from, bias = block.biasAt(sight, row); column < to; column++, bias++) {
                float dScore = scores[start + column] * (gradients[start + column] - mean);
                dBias[bias] += dScore;
                gradients[start + column] = dScore * sight.scale();
                scores[start + column] *= block.gain(sight.mask(), row, column);
            }
        }
    }

    private static void softmax(Loops loops, Sight sight, Block block, int row, float[] scores) {
        int at = row * block.columns() + block.from(sight, row);
        int count = block.to(sight, row) - block.from(sight, row);
        loops.affine(scores, at, sight.scale(), 0, scores, at, count);
        loops.add(sight.bias(), block.biasAt(sight, row), scores, at, count);
        loops.softmax(scores, at, count);
        clearUnseen(sight, block, row, scores);
    }

    private static void clearUnseen(Sight sight, Block block, int row, float[] values) {
        int start = row * block.columns();
        Arrays.fill(values, start, start + block.from(sight, row), 0);
        Arrays.fill(values, start + block.to(sight, row), start + block.columns(), 0);
    }
}
