package org.neuroengine.engine.internal.backend;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Hand-fused versions of ops that are defined from primitives. Each forward pass returns its backward pass, which runs
 * at most once and skips the gradients whose storage is null. It overwrites a gradient unless it says that it adds to it.
 */
public interface FusedKernels {
    /** Added to a variance before its root is taken. */
    float NORM_EPSILON = 1e-5f;

    /** x [inputRows, channels] and weights [width, channels, filters] give y [outputRows, filters]. */
    ConvolutionBackward convolve(Windows windows, Storage x, Storage weights, Storage y, Workspace workspace);

    /** From the gradient of y. */
    @FunctionalInterface
    interface ConvolutionBackward {
        void run(Storage dy, @Nullable Storage dx, @Nullable Storage dWeights);
    }

    /**
     * Runs x [rows, inputs] through a layer with the weights that {@code Recurrent} describes.
     *
     * @param initial the parts of the state, each [batch, directions · hidden]; none for zeros
     * @param y [rows, directions · hidden]
     */
    RecurrentBackward recur(
            Recurrence layout,
            Storage x,
            Affine weights,
            List<Storage> initial,
            Storage y,
            List<Storage> last,
            Workspace workspace);

    /** From the gradients of y and of the last state. It adds to {@code dWeights}. */
    @FunctionalInterface
    interface RecurrentBackward {
        void run(
                Storage dy,
                List<Storage> dLast,
                @Nullable Storage dx,
                @Nullable Affine dWeights,
                List<Storage> dInitial);
    }

    /** Gives the context [queries, width] and the weights [pairs]. */
    AttentionBackward attend(Attending layout, Attended inputs, Storage context, Storage weights, Workspace workspace);

    /** Of the sizes [queries, units], [frames, units], [frames, width] and [units]. */
    record Attended(Storage queries, Storage keys, Storage values, Storage score) {}

    /** From the gradient of the context. It adds to all four. */
    @FunctionalInterface
    interface AttentionBackward {
        void run(Storage dContext, Attended dInputs);
    }

    /** x [rows, 3 · width] and a number for each of the heads' biases give y [rows, width]. */
    SelfAttentionBackward selfAttend(Heads heads, Storage x, Storage distance, Storage y, Workspace workspace);

    /** From the gradient of y. */
    @FunctionalInterface
    interface SelfAttentionBackward {
        void run(Storage dy, Storage dx, Storage dDistance);
    }

    InputBackward activate(Activation function, Storage x, Storage y, int size);

    /** From the gradient of y. */
    @FunctionalInterface
    interface InputBackward {
        void run(Storage dy, Storage dx);
    }

    /** Each row of y is the sum of an odd count of taps times the rows of x around it, within the sequences that {@code starts} bound. */
    void smooth(int[] starts, Storage taps, int count, Storage x, int width, Storage y);

    /** Gives the losses and the hits, each [predictions]. */
    InfoNceBackward infoNce(
            Candidates layout, Storage predictions, Storage targets, Storage losses, Storage hits, Workspace workspace);

    /** From the gradient of the losses. It adds to {@code dTargets}. */
    @FunctionalInterface
    interface InfoNceBackward {
        void run(Storage dLosses, Storage dPredictions, Storage dTargets);
    }

    /** Normalises each row of x [rows, channels], scales and shifts each channel, and applies ELU if asked. */
    NormBackward layerNorm(
            int rows, int channels, boolean elu, Storage x, Affine affine, Storage y, Workspace workspace);

    /** Normalises, scales and shifts each column of x, and applies a leaky ReLU. */
    NormBackward batchNorm(Normalising batch, Storage x, Affine affine, Storage y);

    /** From the gradient of y. */
    @FunctionalInterface
    interface NormBackward {
        void run(Storage dy, Storage dx, Affine dAffine);
    }

    /** logits [rows, classes] and a label for each row give losses [rows]. */
    LossBackward crossEntropy(Storage logits, int[] labels, int classes, Storage losses, Workspace workspace);

    /** Log-probabilities [rows, classes] give losses [sequences]. */
    LossBackward ctc(Lattice lattice, Storage scores, Storage losses, Workspace workspace);

    /** From the gradient of the losses. */
    @FunctionalInterface
    interface LossBackward {
        void run(Storage dLosses, Storage dInput);
    }

    /** Row t of y [outputs, channels] is the mean amplitude of the bands at row radius + t · stride of x. */
    void filterbank(BandTaps taps, int stride, Storage x, int channels, Storage y, int outputs);
}
