package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.BandTaps;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Recurrence;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Windows;
import org.neuroengine.engine.internal.backend.Workspace;

/** The fused kernels of the CPU, and the parts that they are built from. */
record CpuKernels(Loops loops, Workers workers, Gemm gemm, CpuReduction reduction) implements FusedKernels {
    @Override
    public ConvolutionBackward convolve(Windows windows, Storage x, Storage weights, Storage y, Workspace workspace) {
        CpuConvolution convolution = new CpuConvolution(this, windows, of(x), of(weights), workspace);
        convolution.forward(of(y));
        return convolution;
    }

    @Override
    public LstmBackward lstm(
            Recurrence layout,
            Storage x,
            LstmWeights weights,
            @Nullable LstmState initial,
            Storage y,
            LstmState last,
            Workspace workspace) {
        CpuLstm lstm = new CpuLstm(this, layout, of(x), weights, initial, workspace);
        lstm.forward(of(y), last);
        return lstm;
    }

    @Override
    public CrossEntropyBackward crossEntropy(
            Storage logits, int[] labels, int classes, Storage losses, Workspace workspace) {
        CpuCrossEntropy loss = new CpuCrossEntropy(this, labels, classes, workspace);
        loss.forward(of(logits), of(losses));
        return loss;
    }

    @Override
    public void filterbank(BandTaps taps, int stride, Storage x, int channels, Storage y, int outputs) {
        new CpuFilterbank(this, taps, stride).apply(of(x), channels, of(y), outputs);
    }
}
