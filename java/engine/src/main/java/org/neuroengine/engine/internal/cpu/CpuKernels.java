package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.List;
import org.neuroengine.engine.internal.backend.Activation;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.Attending;
import org.neuroengine.engine.internal.backend.BandTaps;
import org.neuroengine.engine.internal.backend.Candidates;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Heads;
import org.neuroengine.engine.internal.backend.Lattice;
import org.neuroengine.engine.internal.backend.Normalising;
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
    public RecurrentBackward recur(
            Recurrence layout,
            Storage x,
            Affine weights,
            List<Storage> initial,
            Storage y,
            List<Storage> last,
            Workspace workspace) {
        CpuRecurrent layer = new CpuRecurrent(this, layout, of(x), weights, initial, workspace);
        layer.forward(of(y), last);
        return layer;
    }

    @Override
    public AttentionBackward attend(
            Attending layout, Attended inputs, Storage context, Storage weights, Workspace workspace) {
        CpuAttention attention = new CpuAttention(this, layout, inputs, of(weights), workspace);
        attention.forward(of(context));
        return attention;
    }

    @Override
    public SelfAttentionBackward selfAttend(Heads heads, Storage x, Storage distance, Storage y, Workspace workspace) {
        CpuSelfAttention attention = new CpuSelfAttention(this, heads, of(x), of(distance), workspace);
        attention.forward(of(y));
        return attention;
    }

    @Override
    public InputBackward activate(Activation function, Storage x, Storage y, int size) {
        CpuActivation activation = new CpuActivation(this, function, of(x), size);
        activation.forward(of(y));
        return activation;
    }

    @Override
    public void smooth(int[] starts, Storage taps, int count, Storage x, int width, Storage y) {
        new CpuSmoothing(this, starts, of(taps), count / 2).apply(of(x), width, of(y));
    }

    @Override
    public InfoNceBackward infoNce(
            Candidates layout,
            Storage predictions,
            Storage targets,
            Storage losses,
            Storage hits,
            Workspace workspace) {
        CpuInfoNce loss =
                new CpuInfoNce(this, layout, of(predictions), of(targets), of(workspace.take(layout.rows().length)));
        loss.forward(of(losses), of(hits));
        return loss;
    }

    @Override
    public NormBackward layerNorm(
            int rows, int channels, boolean elu, Storage x, Affine affine, Storage y, Workspace workspace) {
        CpuLayerNorm norm = new CpuLayerNorm(this, rows, channels, elu, of(x), of(affine.weight()), of(y), workspace);
        norm.forward(of(affine.bias()));
        return norm;
    }

    @Override
    public NormBackward batchNorm(Normalising batch, Storage x, Affine affine, Storage y) {
        NormLoops norms = loops.norms();
        norms.batchNorm(batch, of(x), of(affine.weight()), of(affine.bias()), of(y), 0);
        return (dy, dx, dAffine) ->
                norms.batchNormBackward(batch, of(x), of(affine.weight()), of(y), of(dy), of(dx), dAffine, 0);
    }

    @Override
    public LossBackward crossEntropy(Storage logits, int[] labels, int classes, Storage losses, Workspace workspace) {
        CpuCrossEntropy loss = new CpuCrossEntropy(this, labels, classes, workspace);
        loss.forward(of(logits), of(losses));
        return loss;
    }

    @Override
    public LossBackward ctc(Lattice lattice, Storage scores, Storage losses, Workspace workspace) {
        float[] occupancy = of(workspace.take(lattice.rows() * lattice.classes()));
        CpuCtc loss = new CpuCtc(this, lattice, occupancy);
        if (loops instanceof NativeLoops) {
            new NativeCtc(workers, lattice, occupancy).forward(of(scores), of(losses), workspace);
        } else {
            loss.forward(of(scores), of(losses));
        }
        return loss;
    }

    @Override
    public void filterbank(BandTaps taps, int stride, Storage x, int channels, Storage y, int outputs) {
        if (loops instanceof NativeLoops) {
            new NativeFilterbank(workers, taps, stride).apply(of(x), channels, of(y), outputs);
        } else {
            new CpuFilterbank(this, taps, stride).apply(of(x), channels, of(y), outputs);
        }
    }
}
