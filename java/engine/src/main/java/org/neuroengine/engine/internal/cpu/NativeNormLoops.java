package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Bounds.check;
import static org.neuroengine.engine.internal.cpu.Bounds.checkRange;
import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Objects;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.Normalising;

/** {@link NormLoops} by {@code native/cpu/norms.h}. */
final class NativeNormLoops extends NormLoops {
    /** Elements of a batch that one call normalises, unless a cache line of channels is more. */
    private static final int CALL_SIZE = 1 << 20;

    @Override
    void layerNorm(Loops loops, Frames frames, int from, int to, float[] shift) {
        checkFrames(frames, from, to);
        check(shift, 0, frames.channels());
        Jni.layerNorm(
                from,
                to,
                frames.channels(),
                frames.elu(),
                frames.x(),
                frames.gain(),
                shift,
                frames.moments(),
                frames.y());
    }

    @Override
    void layerNormBackward(Loops loops, Frames frames, int from, int to, FrameGradients g, int sumsAt) {
        int channels = frames.channels();
        checkFrames(frames, from, to);
        checkRange(g.dy(), from, to, channels);
        checkRange(g.dx(), from, to, channels);
        check(g.dGains(), sumsAt, channels);
        check(g.dShifts(), sumsAt, channels);
        Jni.layerNormBackward(
                from,
                to,
                channels,
                frames.elu(),
                frames.x(),
                frames.gain(),
                frames.moments(),
                frames.y(),
                g.dy(),
                g.dx(),
                g.dGains(),
                g.dShifts(),
                sumsAt);
    }

    private static void checkFrames(Frames frames, int from, int to) {
        checkRange(frames.x(), from, to, frames.channels());
        checkRange(frames.y(), from, to, frames.channels());
        checkRange(frames.moments(), from, to, 2);
        check(frames.gain(), 0, frames.channels());
    }

    @Override
    void batchNorm(Normalising batch, float[] x, float[] gain, float[] shift, float[] y, int from) {
        checkBatch(batch, from, x, y);
        checkChannels(batch, gain, shift, of(batch.mean()), of(batch.variance()));
        for (int first = from; first < batch.channels(); first += channelsPerCall(batch)) {
            int end = Math.min(batch.channels(), first + channelsPerCall(batch));
            Jni.batchNorm(
                    first,
                    end,
                    batch.rows(),
                    batch.channels(),
                    batch.slope(),
                    x,
                    gain,
                    shift,
                    of(batch.mean()),
                    of(batch.variance()),
                    y);
        }
    }

    @Override
    void batchNormBackward(
            Normalising batch, float[] x, float[] gain, float[] y, float[] dy, float[] dx, Affine dAffine, int from) {
        checkBatch(batch, from, x, y, dy, dx);
        checkChannels(batch, gain, of(batch.mean()), of(batch.variance()), of(dAffine.weight()), of(dAffine.bias()));
        for (int first = from; first < batch.channels(); first += channelsPerCall(batch)) {
            int end = Math.min(batch.channels(), first + channelsPerCall(batch));
            Jni.batchNormBackward(
                    first,
                    end,
                    batch.rows(),
                    batch.channels(),
                    batch.slope(),
                    x,
                    gain,
                    of(batch.mean()),
                    of(batch.variance()),
                    y,
                    dy,
                    dx,
                    of(dAffine.weight()),
                    of(dAffine.bias()));
        }
    }

    private static int channelsPerCall(Normalising batch) {
        return 16 * Workers.ceilDiv(CALL_SIZE / 16, batch.rows());
    }

    private static void checkBatch(Normalising batch, int from, float[]... matrices) {
        Objects.checkFromToIndex(from, batch.channels(), Integer.MAX_VALUE);
        for (float[] matrix : matrices) {
            checkRange(matrix, 0, batch.rows(), batch.channels());
        }
    }

    private static void checkChannels(Normalising batch, float[]... vectors) {
        for (float[] vector : vectors) {
            check(vector, 0, batch.channels());
        }
    }

    private static final class Jni {
        static native void layerNorm(
                int from,
                int to,
                int channels,
                boolean elu,
                float[] x,
                float[] gain,
                float[] shift,
                float[] moments,
                float[] y);

        static native void layerNormBackward(
                int from,
                int to,
                int channels,
                boolean elu,
                float[] x,
                float[] gain,
                float[] moments,
                float[] y,
                float[] dy,
                float[] dx,
                float[] dGains,
                float[] dShifts,
                int sumsAt);

        static native void batchNorm(
                int from,
                int to,
                int rows,
                int channels,
                float slope,
                float[] x,
                float[] gain,
                float[] shift,
                float[] means,
                float[] variances,
                float[] y);

        static native void batchNormBackward(
                int from,
                int to,
                int rows,
                int channels,
                float slope,
                float[] x,
                float[] gain,
                float[] means,
                float[] variances,
                float[] y,
                float[] dy,
                float[] dx,
                float[] dGains,
                float[] dShifts);
    }
}
