package org.neuroengine.cuda.internal;

import static org.neuroengine.cuda.internal.Kernels.ceilDiv;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.Activation;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.Attending;
import org.neuroengine.engine.internal.backend.BandTaps;
import org.neuroengine.engine.internal.backend.Candidates;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Heads;
import org.neuroengine.engine.internal.backend.Lattice;
import org.neuroengine.engine.internal.backend.Normalising;
import org.neuroengine.engine.internal.backend.Offsets;
import org.neuroengine.engine.internal.backend.Recurrence;
import org.neuroengine.engine.internal.backend.Reduction;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Windows;
import org.neuroengine.engine.internal.backend.Workspace;

/**
 * The fused ops. Whether a convolution or a recurrent layer goes to cuDNN depends on its shape and never on a timing, so
 * that runs repeat.
 */
record CudaKernels(
        Gpu gpu, Kernels kernels, Blas blas, @Nullable Dnn dnn) implements FusedKernels {
    private static final int NORM_PIECE = 64;

    /** Windows that do not overlap unfold to no more than their input, and then the convolution is one product. */
    @Override
    public ConvolutionBackward convolve(Windows windows, Storage x, Storage weights, Storage y, Workspace workspace) {
        ConvolutionBackward backward = gpu.call(() -> {
            if (dnn != null && windows.width() > windows.stride()) {
                DnnConvolution library = new DnnConvolution(kernels, dnn, windows, workspace);
                if (library.isSupported()) {
                    return library.forward(x, weights, y);
                }
            }
            return new CudaConvolution(this, windows, workspace).forward(x, weights, y);
        });
        return (dy, dx, dWeights) -> gpu.run(() -> backward.run(dy, dx, dWeights));
    }

    /** A single step, as in a decoder with attention, would spend more on cuDNN's layouts than on its two products. */
    @Override
    public RecurrentBackward recur(
            Recurrence layout,
            Storage x,
            Affine weights,
            List<Storage> initial,
            Storage y,
            List<Storage> last,
            Workspace workspace) {
        SortedStates states = new SortedStates(kernels, layout, workspace);
        RecurrentBackward backward = gpu.call(() -> {
            if (dnn != null && states.steps() > 1 && states.steps() <= DnnRecurrent.MAX_STEPS) {
                DnnRecurrent library = new DnnRecurrent(kernels, dnn, layout, states, workspace);
                if (library.isSupported()) {
                    return library.forward(x, weights, initial, y, last);
                }
            }
            return new CudaRecurrent(this, layout, states, x, weights, workspace).forward(initial, y, last);
        });
        return (dy, dLast, dx, dWeights, dInitial) -> gpu.run(() -> backward.run(dy, dLast, dx, dWeights, dInitial));
    }

    @Override
    public AttentionBackward attend(
            Attending layout, Attended in, Storage context, Storage weights, Workspace workspace) {
        int[] spans = IntStream.range(0, layout.queries())
                .flatMap(i -> IntStream.of(layout.firstFrame(i), layout.frames(i), layout.firstPair(i)))
                .toArray();
        List<Object> inputs = List.of(layout.units(), layout.width(), in.queries(), in.keys(), in.values(), in.score());
        kernels.launch("attend", layout.queries(), spans, inputs, context, weights);
        return (dContext, d) -> gpu.run(() -> {
            Offsets.Groups groups = layout.bySequence();
            Storage dScores = workspace.take(layout.queries() * layout.units());
            kernels.launch(
                    "attend_backward",
                    groups.starts().length - 1,
                    spans,
                    groups.starts(),
                    groups.members(),
                    inputs,
                    weights,
                    dContext,
                    workspace.take(layout.pairs()),
                    d.queries(),
                    d.keys(),
                    d.values(),
                    dScores);
            kernels.addRows(dScores, layout.queries(), layout.units(), d.score());
        });
    }

    @Override
    public SelfAttentionBackward selfAttend(Heads heads, Storage x, Storage distance, Storage y, Workspace workspace) {
        return new CudaSelfAttention(kernels, heads, distance, workspace).forward(x, y);
    }

    @Override
    public InputBackward activate(Activation function, Storage x, Storage y, int size) {
        kernels.overElements("activate", size, function.ordinal(), x, y, size);
        return (dy, dx) -> kernels.overElements("activate_backward", size, function.ordinal(), x, dy, dx, size);
    }

    @Override
    public void smooth(int[] starts, Storage taps, int count, Storage x, int width, Storage y) {
        int sequences = starts.length - 1;
        kernels.overElements(
                "smooth", (long) starts[sequences] * width, starts, sequences, taps, count / 2, x, width, y);
    }

    @Override
    public InfoNceBackward infoNce(
            Candidates layout,
            Storage predictions,
            Storage targets,
            Storage losses,
            Storage hits,
            Workspace workspace) {
        return new CudaInfoNce(gpu, kernels, layout, workspace).forward(predictions, targets, losses, hits);
    }

    @Override
    public NormBackward layerNorm(
            int rows, int channels, boolean elu, Storage x, Affine affine, Storage y, Workspace workspace) {
        int withElu = elu ? 1 : 0;
        Storage moments = workspace.take(2 * rows);
        kernels.overRows(
                "layer_norm",
                rows,
                withElu,
                x,
                affine.weight(),
                affine.bias(),
                rows,
                channels,
                NORM_EPSILON,
                moments,
                y);
        return (dy, dx, dAffine) -> {
            Fold pieces = new Fold(1, ceilDiv(rows, NORM_PIECE), channels);
            Storage dGains = workspace.take(pieces.size() * channels);
            Storage dShifts = workspace.take(pieces.size() * channels);
            kernels.overRows(
                    "layer_norm_to_input", rows, withElu, x, affine.weight(), moments, y, dy, rows, channels, dx);
            kernels.overElements(
                    "layer_norm_to_affine",
                    (long) pieces.size() * channels,
                    withElu,
                    x,
                    moments,
                    y,
                    dy,
                    rows,
                    channels,
                    NORM_PIECE,
                    dGains,
                    dShifts);
            kernels.reduce(Reduction.SUM, pieces, dGains, dAffine.weight());
            kernels.reduce(Reduction.SUM, pieces, dShifts, dAffine.bias());
        };
    }

    @Override
    public NormBackward batchNorm(Normalising batch, Storage x, Affine affine, Storage y) {
        int blocks = ceilDiv(batch.channels(), Kernels.WARP);
        List<Object> shared =
                List.of(batch.rows(), batch.channels(), NORM_EPSILON, batch.slope(), batch.mean(), batch.variance());
        kernels.launch("batch_norm", blocks, x, affine.weight(), affine.bias(), shared, y);
        return (dy, dx, dAffine) -> kernels.launch(
                "batch_norm_backward", blocks, x, affine.weight(), y, dy, shared, dx, dAffine.weight(), dAffine.bias());
    }

    @Override
    public LossBackward crossEntropy(Storage logits, int[] labels, int classes, Storage losses, Workspace workspace) {
        Storage totals = workspace.take(2 * labels.length);
        kernels.launch("cross_entropy", labels.length, logits, labels, classes, totals, losses);
        return (dLosses, dLogits) -> kernels.overElements(
                "cross_entropy_backward",
                (long) labels.length * classes,
                logits,
                labels,
                labels.length,
                classes,
                totals,
                dLosses,
                dLogits);
    }

    @Override
    public LossBackward ctc(Lattice lattice, Storage scores, Storage losses, Workspace workspace) {
        int sequences = lattice.states().size();
        IntStream.Builder spans = IntStream.builder();
        int states = 0;
        int cells = 0;
        for (int i = 0; i < sequences; i++) {
            int frames = lattice.starts()[i + 1] - lattice.starts()[i];
            int count = lattice.states().get(i).length;
            spans.add(lattice.starts()[i]).add(frames).add(states).add(count).add(cells);
            states += count;
            cells = Math.addExact(cells, Math.multiplyExact(frames, count));
        }
        int betas = 2 * states;
        // A float64 takes two elements.
        List<Object> trellis = List.of(
                spans.build().toArray(),
                lattice.states().stream().flatMapToInt(IntStream::of).toArray(),
                scores,
                lattice.classes(),
                workspace.take(Math.multiplyExact(2, cells)));
        kernels.launch("ctc", sequences, trellis, losses);
        return (dLosses, dScores) ->
                kernels.launch("ctc_backward", sequences, trellis, workspace.take(2 * betas), dLosses, dScores);
    }

    @Override
    public void filterbank(BandTaps taps, int stride, Storage x, int channels, Storage y, int outputs) {
        float[][] groups = taps.groups();
        int[] starts = Offsets.of(Stream.of(groups)
                .mapToInt(group -> group.length / (2 * BandTaps.GROUP))
                .toArray());
        FloatBuffer all = FloatBuffer.allocate(starts[groups.length] * 2 * BandTaps.GROUP);
        Stream.of(groups).forEach(all::put);
        gpu.run(() -> {
            Storage onDevice = gpu.tables.put(List.of(all.flip()));
            kernels.launch(
                    "filterbank",
                    ceilDiv((long) outputs * channels, Kernels.BLOCK),
                    x,
                    onDevice,
                    starts,
                    groups.length,
                    taps.radius(),
                    stride,
                    channels,
                    outputs,
                    y);
        });
    }
}
