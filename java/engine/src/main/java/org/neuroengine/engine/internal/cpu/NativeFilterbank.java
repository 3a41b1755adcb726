package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Workers.ceilDiv;

import java.nio.FloatBuffer;
import org.neuroengine.engine.internal.backend.BandTaps;

/** {@link CpuFilterbank} by {@code native/cpu/filterbank.h}. A task takes one cache line of channels through a stretch. */
final class NativeFilterbank {
    private static final int OUTPUTS_PER_TASK = 252; // whole tiles of either height
    private static final int LINE = 16;
    private static final int LANES = Jni.vectorLanes();

    private final Workers workers;
    private final int stride;
    private final int radius;
    private final float[] taps; // the groups end to end
    private final int[] tapCounts;

    NativeFilterbank(Workers workers, BandTaps bands, int stride) {
        this.workers = workers;
        this.stride = stride;
        radius = bands.radius();
        float[][] groups = bands.groups();
        tapCounts = new int[groups.length];
        FloatBuffer all = FloatBuffer.allocate(groups.length * (radius + 1) * 2 * BandTaps.GROUP);
        for (int i = 0; i < groups.length; i++) {
            tapCounts[i] = groups[i].length / (2 * BandTaps.GROUP);
            all.put(groups[i]);
        }
        taps = all.array();
    }

    void apply(float[] x, int channels, float[] y, int outputs) {
        Bounds.checkRange(x, 0, span(outputs), channels);
        Bounds.checkRange(y, 0, outputs, channels);
        int lines = ceilDiv(channels, LINE);
        int tasks = ceilDiv(outputs, OUTPUTS_PER_TASK) * lines;
        workers.ranges(tasks, ceilDiv(tasks, 4 * workers.available()), (first, end) -> {
            float[] room = new float[Math.multiplyExact(span(Math.min(outputs, OUTPUTS_PER_TASK)) + LINE, LANES)];
            for (int task = first; task < end; task++) {
                int from = task / lines * OUTPUTS_PER_TASK;
                int count = Math.min(OUTPUTS_PER_TASK, outputs - from);
                int start = task % lines * LINE;
                for (int channel = start; channel < Math.min(channels, start + LINE); channel += LANES) {
                    int used = Math.min(LANES, channels - channel);
                    Jni.meanAmplitudes(
                            taps,
                            tapCounts,
                            tapCounts.length,
                            radius,
                            stride,
                            channels,
                            used,
                            x,
                            from * stride * channels + channel,
                            room,
                            y,
                            from * channels + channel,
                            count);
                }
            }
        });
    }

    /** The samples that so many outputs read. */
    private int span(int outputs) {
        return Math.toIntExact((outputs - 1L) * stride + 2L * radius + 1);
    }

    private static final class Jni {
        static native int vectorLanes();

        static native void meanAmplitudes(
                float[] taps,
                int[] tapCounts,
                int groups,
                int radius,
                int stride,
                int channels,
                int used,
                float[] x,
                int xo,
                float[] room,
                float[] y,
                int yo,
                int outputs);
    }
}
