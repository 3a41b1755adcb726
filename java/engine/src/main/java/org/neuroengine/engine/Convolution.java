package org.neuroengine.engine;

import java.util.List;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Windows;

/** A strided convolution over time, without a bias: {@code weight} [width, channels, filters]. */
public final class Convolution {
    private final Tensor weight;
    private final int stride;
    private final Padding padding;

    /** Where zero frames are added to each sequence. */
    public enum Padding {
        /** Nowhere: only whole windows count. */
        NONE,
        /** In front, so that there are ⌈length / stride⌉ windows and the last one ends on the last frame. */
        START,
        /** On both sides, so that there are ⌈length / stride⌉ windows, centred on frames 0, stride, and so on. */
        CENTRED
    }

    /** The sizes of a convolution; {@code width} and {@code stride} count frames. */
    public record Size(int channels, int filters, int width, int stride) {}

    public Convolution(Parameters parameters, Size size, Padding padding, Init init) {
        Rule.require(size.stride() >= 1, "convolution: the stride must be at least 1, got %d", size.stride());
        weight = parameters.create("weight", init, size.width(), size.channels(), size.filters());
        stride = size.stride();
        this.padding = padding;
    }

    public Sequences apply(Sequences x) {
        Rule.require(
                x.width() == weight.size(1),
                "convolution: channels must agree, got %s and %s",
                x.frames().shape(),
                weight.shape());
        Windows windows = windows(x.lengths());
        Tensor frames = x.frames();
        Tensor y = frames.backend()
                .fused()
                .map(kernels -> fused(kernels, windows, frames))
                .orElseGet(() -> definition(windows, frames));
        return new Sequences(y, windows.counts());
    }

    private Windows windows(int[] lengths) {
        int width = weight.size(0);
        int[] counts = new int[lengths.length];
        int[] before = new int[lengths.length];
        for (int i = 0; i < lengths.length; i++) {
            int length = lengths[i];
            Rule.require(
                    padding != Padding.NONE || length >= width,
                    "convolution: %d frames do not fill a window of %d",
                    length,
                    width);
            counts[i] = (length - (padding == Padding.NONE ? width : 1)) / stride + 1;
            before[i] = switch (padding) {
                case NONE -> 0;
                case START -> (counts[i] - 1) * stride + width - length;
                case CENTRED -> (width - 1) / 2;
            };
        }
        return new Windows(lengths, counts, before, width, stride, weight.size(1), weight.size(2));
    }

    private Tensor definition(Windows windows, Tensor x) {
        int span = windows.width() * windows.channels();
        return x.gather(windows.taps())
                .reshape(windows.outputRows(), span)
                .matmul(weight.reshape(span, windows.filters()));
    }

    private Tensor fused(FusedKernels kernels, Windows windows, Tensor x) {
        Device device = x.device();
        List<Tensor> inputs = List.of(x, weight);
        Tensor y = device.empty(Shape.of(windows.outputRows(), windows.filters()));
        FusedKernels.ConvolutionBackward backward = device.withWorkspace(
                inputs, workspace -> kernels.convolve(windows, x.storage(), x.beside(weight), y.storage(), workspace));
        device.record(
                inputs,
                List.of(y),
                flow -> flow.fill(
                        slots -> backward.run(flow.of(y).storage(), slots.ifWanted(x), slots.ifWanted(weight))));
        return y;
    }
}
