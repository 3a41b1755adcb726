package org.neuroengine.engine.internal.backend;

import org.jspecify.annotations.Nullable;

/**
 * Hand-fused versions of ops that are defined from primitives. Each forward pass returns its backward pass, which runs
 * at most once and skips the gradients whose storage is null.
 */
public interface FusedKernels {
    /** x [inputRows, channels] and weights [width, channels, filters] give y [outputRows, filters]. */
    ConvolutionBackward convolve(Windows windows, Storage x, Storage weights, Storage y, Workspace workspace);

    /** From the gradient of y. */
    @FunctionalInterface
    interface ConvolutionBackward {
        void run(Storage dy, @Nullable Storage dx, @Nullable Storage dWeights);
    }

    /**
     * Runs x [rows, inputs] through an LSTM from {@code initial}, or from zeros.
     *
     * @param y [rows, directions · hidden]
     */
    LstmBackward lstm(
            Recurrence layout,
            Storage x,
            LstmWeights weights,
            @Nullable LstmState initial,
            Storage y,
            LstmState last,
            Workspace workspace);

    /**
     * The matrix [directions, inputs + hidden, 4 · hidden] and the bias [directions, 4 · hidden]. The gates are in the
     * order input, forget, candidate, output.
     */
    record LstmWeights(Storage matrix, Storage bias) {}

    /** Each [batch, directions · hidden]. */
    record LstmState(Storage hidden, Storage cell) {}

    /** From the gradients of y and of the last state. */
    @FunctionalInterface
    interface LstmBackward {
        void run(
                Storage dy,
                LstmState dLast,
                @Nullable Storage dx,
                @Nullable LstmWeights dWeights,
                @Nullable LstmState dInitial);
    }

    /** logits [rows, classes] and a label for each row give losses [rows]. */
    CrossEntropyBackward crossEntropy(Storage logits, int[] labels, int classes, Storage losses, Workspace workspace);

    /** From the gradient of the losses. */
    @FunctionalInterface
    interface CrossEntropyBackward {
        void run(Storage dLosses, Storage dLogits);
    }

    /** Row t of y [outputs, channels] is the mean amplitude of the bands at row radius + t · stride of x. */
    void filterbank(BandTaps taps, int stride, Storage x, int channels, Storage y, int outputs);
}
