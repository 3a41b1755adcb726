package org.neuroengine.signal.internal.audio;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Safetensors;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Shape;
import org.neuroengine.engine.Tensor;

/** The Parallel WaveGAN generator of Yamamoto et al., from weights under its published names. Its sizes come from their shapes. */
public final class WaveGan implements Vocoder {
    /** Frames that go through the network at once, and those on each side that its widest view needs. */
    private static final int PIECE = 200;

    private static final int MARGIN = 16;
    private static final int BANDS = MelFormat.VOCODER.scale().bands();
    private final Map<String, HostTensor> stored;
    private final Parameters parameters;
    private final Layer first;
    private final Layer context;
    private final List<Layer> smoothers = new ArrayList<>();
    private final List<Block> blocks = new ArrayList<>();
    private final List<Layer> last;

    /** {@code weight} is [taps · inputs, outputs]. */
    private record Layer(Tensor weight, @Nullable Tensor bias, int taps) {
        /** Past the ends of x [time, inputs] lie zeros, or copies of its end frames. */
        Tensor apply(Tensor x, int dilation, boolean replicate) {
            int length = x.size(0);
            Tensor windows = taps == 1
                    ? x
                    : x.gather(IntStream.range(0, length * taps)
                                    .map(i -> {
                                        int row = i / taps + (i % taps - taps / 2) * dilation;
                                        return row >= 0 && row < length
                                                ? row
                                                : replicate ? Math.max(0, Math.min(length - 1, row)) : -1;
                                    })
                                    .toArray())
                            .reshape(length, taps * x.size(1));
            return bias == null
                    ? windows.matmul(weight)
                    : windows.matmul(weight).add(bias);
        }

        Tensor apply(Tensor x) {
            return apply(x, 1, false);
        }
    }

    private record Block(Layer dilated, Layer conditioning, Layer skip, Layer residual, int dilation) {}

    /**
     * The tensors {@code mean} and {@code scale}, if there are any, standardise the frames. The dilations start again
     * as often as the metadata's {@code stacks} says; by default every ten layers, or else twice.
     */
    public WaveGan(Safetensors file, Device device) {
        stored = file.tensors();
        parameters = new Parameters(device, 0);
        first = layer("first_conv");
        context = layer("upsample_net.conv_in");
        for (int i = 1; has("upsample_net.upsample.up_layers." + i); i += 2) {
            smoothers.add(layer("upsample_net.upsample.up_layers." + i));
        }
        int layers = (int) IntStream.iterate(0, i -> has("conv_layers." + i + ".conv"), i -> i + 1)
                .count();
        int stacks = Integer.parseInt(
                file.metadata().getOrDefault("stacks", String.valueOf(layers % 10 == 0 ? layers / 10 : 2)));
        int hop = smoothers.stream().mapToInt(layer -> layer.taps() / 2).reduce(1, (a, b) -> a * b);
        if (stacks < 1 || layers % stacks != 0 || hop != HOP || context.weight().size(1) != BANDS) {
            throw new IllegalArgumentException(
                    "it must take " + BANDS + " mels, give " + HOP + " samples for each frame and have whole stacks");
        }
        for (int i = 0; i < layers; i++) {
            String name = "conv_layers." + i + ".conv";
            blocks.add(new Block(
                    layer(name),
                    layer(name + "1x1_aux"),
                    layer(name + "1x1_skip"),
                    layer(name + "1x1_out"),
                    1 << (i % (layers / stacks))));
        }
        last = List.of(layer("last_conv_layers.1"), layer("last_conv_layers.3"));
    }

    private boolean has(String layer) {
        return stored.containsKey(layer + ".weight_v") || stored.containsKey(layer + ".weight");
    }

    /** Undoes weight normalisation, and turns [outputs, inputs, taps] round. */
    private Layer layer(String name) {
        HostTensor v = stored.getOrDefault(name + ".weight_v", stored.get(name + ".weight"));
        if (v == null) {
            throw new IllegalArgumentException("it lacks the weights of " + name);
        }
        HostTensor g = stored.get(name + ".weight_g");
        int outputs = v.shape().size(0);
        int taps = v.shape().size(-1);
        int span = v.values().length / outputs;
        float[] weight = new float[v.values().length];
        for (int out = 0; out < outputs; out++) {
            double norm = Math.sqrt(IntStream.range(out * span, (out + 1) * span)
                    .mapToDouble(i -> (double) v.values()[i] * v.values()[i])
                    .sum());
            for (int i = 0; i < span; i++) {
                weight[(i % taps * (span / taps) + i / taps) * outputs + out] =
                        (float) (v.values()[out * span + i] * (g == null ? 1 : g.values()[out] / norm));
            }
        }
        HostTensor bias = stored.get(name + ".bias");
        return new Layer(
                parameters.create(name, new HostTensor(Shape.of(span, outputs), weight)),
                bias == null ? null : parameters.create(name + ".bias", bias),
                taps);
    }

    @Override
    public float[] speak(float[] frames) {
        HostTensor mean = stored.get("mean");
        HostTensor scale = stored.get("scale");
        float[] standard = frames.clone();
        for (int i = 0; i < frames.length && mean != null && scale != null; i++) {
            standard[i] = (frames[i] - mean.values()[i % BANDS]) / scale.values()[i % BANDS];
        }
        int count = frames.length / BANDS;
        float[] noise = new float[count * HOP];
        Random random = new Random(0);
        for (int i = 0; i < noise.length; i++) {
            noise[i] = (float) random.nextGaussian();
        }
        float[] samples = new float[noise.length];
        for (int start = 0; start < count; start += PIECE) {
            int from = Math.max(0, start - MARGIN);
            int to = Math.min(count, start + PIECE + MARGIN);
            float[] piece = generate(
                    Arrays.copyOfRange(standard, from * BANDS, to * BANDS),
                    Arrays.copyOfRange(noise, from * HOP, to * HOP));
            System.arraycopy(piece, (start - from) * HOP, samples, start * HOP, Math.min(PIECE, count - start) * HOP);
        }
        return samples;
    }

    /** From standardised frames, and a sample of noise for each one wanted. */
    public float[] generate(float[] frames, float[] noise) {
        Device device = parameters.device();
        try (Scope scope = device.scope()) {
            Tensor conditioning = context.apply(device.tensor(frames, frames.length / BANDS, BANDS), 1, true);
            for (Layer smoother : smoothers) {
                conditioning = upsample(conditioning, smoother);
            }
            Tensor signal = first.apply(device.tensor(noise, noise.length, 1));
            Tensor skips = run(0, blocks.size(), new State(signal, device.full(0)), conditioning)
                    .skips();
            return last.get(1)
                    .apply(last.get(0)
                            .apply(skips.multiply(Math.sqrt(1.0 / blocks.size()))
                                    .relu())
                            .relu())
                    .toFloats();
        }
    }

    /** Repeats each frame, then smooths every band with the same taps. */
    private static Tensor upsample(Tensor frames, Layer smoother) {
        int factor = smoother.taps() / 2;
        int length = frames.size(0) * factor;
        int[] rows = IntStream.range(0, length * smoother.taps())
                .map(i -> i / smoother.taps() + i % smoother.taps() - factor)
                .map(t -> t >= 0 && t < length ? t / factor : -1)
                .toArray();
        return frames.gather(rows)
                .reshape(length, smoother.taps(), BANDS)
                .multiply(smoother.weight())
                .sum(1);
    }

    private record State(Tensor signal, Tensor skips) {}

    /** Halving the blocks keeps only a few states alive at once. */
    private State run(int from, int to, State in, Tensor conditioning) {
        try (Scope scope = parameters.device().scope()) {
            int middle = (from + to) / 2;
            State out = middle == from
                    ? apply(blocks.get(from), in, conditioning)
                    : run(middle, to, run(from, middle, in, conditioning), conditioning);
            return new State(scope.keep(out.signal()), scope.keep(out.skips()));
        }
    }

    private static State apply(Block block, State in, Tensor conditioning) {
        Tensor gates = block.dilated()
                .apply(in.signal(), block.dilation(), false)
                .add(block.conditioning().apply(conditioning));
        int half = gates.size(1) / 2;
        Tensor gated = gates.slice(1, 0, half)
                .tanh()
                .multiply(gates.slice(1, half, 2 * half).sigmoid());
        return new State(
                block.residual().apply(gated).add(in.signal()).multiply(Math.sqrt(0.5)),
                in.skips().add(block.skip().apply(gated)));
    }

    @Override
    public void close() {
        parameters.close();
    }
}
