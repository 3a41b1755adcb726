package org.neuroengine.speech.internal.model.ctc;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Tensor;
import org.neuroengine.speech.internal.training.Input;

/** Runs a causal network a frame at a time, and gives the frames that it would give for the whole input. For one thread. */
final class FrameStream {
    private final CtcNetwork network;
    private final Input like;

    // These three count values, not samples.
    private final int margin;
    private final int stride;
    private int filled;

    /** The next frame's patch, with the smoothing's margin on either side. */
    private final float[] window;

    private List<HostTensor> memory = List.of();

    /** {@code like} gives the features' width, subject and day. */
    FrameStream(CtcNetwork network, Input like) {
        this.network = network;
        this.like = like;
        Framing framing = network.framing();
        margin = framing.margin() * like.width();
        stride = framing.stride() * like.width();
        window = new float[margin + framing.patch() * like.width() + margin];
        filled = margin;
    }

    /** Takes features until a frame is ready, and returns whether one is. */
    boolean fill(FloatBuffer features) {
        int count = Math.min(features.remaining(), window.length - filled);
        features.get(window, filled, count);
        filled += count;
        return filled == window.length;
    }

    /** Whether the next frame has its patch. Where the features have ended, it needs no margin after that. */
    boolean hasPatch() {
        return filled >= window.length - margin;
    }

    /** The log-probability of each token at the next frame. */
    float[] next() {
        Arrays.fill(window, filled, window.length, 0);
        Device device = network.parameters().device();
        float[] scores;
        try (Scope scope = device.scope()) {
            List<Tensor> before = new ArrayList<>();
            memory.forEach(
                    part -> before.add(device.tensor(part.values(), part.shape().toArray())));
            Encoder.Next next = network.next(like.with(FloatBuffer.wrap(window)), before);
            memory = next.memory().stream()
                    .map(part -> new HostTensor(part.shape(), part.toFloats()))
                    .toList();
            scores = next.output().logSoftmax().toFloats();
        }
        System.arraycopy(window, stride, window, 0, window.length - stride);
        filled -= stride;
        return scores;
    }

    /** Goes on as if the input had started with the next frame's patch. */
    void forgetThePast() {
        memory = List.of();
        Arrays.fill(window, 0, margin, 0);
    }

    /** Drops the features that have not made a frame, too. */
    void clear() {
        forgetThePast();
        filled = margin;
    }
}
