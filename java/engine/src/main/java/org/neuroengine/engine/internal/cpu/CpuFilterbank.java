package org.neuroengine.engine.internal.cpu;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.BandTaps;

/**
 * The mean amplitude of many bands, with a channel in each vector lane. A stretch of those channels is copied side by
 * side so that it stays in the first-level cache, and no band's own output is ever stored.
 */
final class CpuFilterbank {
    /** Even, since outputs are filtered in pairs. */
    private static final int OUTPUTS_PER_TASK = 128;

    private final Loops loops;
    private final Workers workers;
    private final int stride;
    private final int radius;
    private final float[][] groups;

    CpuFilterbank(CpuKernels cpu, BandTaps taps, int stride) {
        loops = cpu.loops();
        workers = cpu.workers();
        this.stride = stride;
        radius = taps.radius();
        groups = taps.groups();
    }

    void apply(float[] x, int channels, float[] y, int outputs) {
        int lanes = loops.lanes();
        int stretches = Workers.ceilDiv(outputs, OUTPUTS_PER_TASK);
        workers.ranges(stretches, Workers.ceilDiv(stretches, 8 * workers.available()), (first, end) -> {
            float[] strip = new float[((OUTPUTS_PER_TASK - 1) * stride + 2 * radius + 1) * lanes];
            float[] sums = new float[OUTPUTS_PER_TASK * lanes];
            for (int from = first * OUTPUTS_PER_TASK;
                    from < Math.min(outputs, end * OUTPUTS_PER_TASK);
                    from += OUTPUTS_PER_TASK) {
                int count = Math.min(OUTPUTS_PER_TASK, outputs - from);
                for (int channel = 0; channel < channels; channel += lanes) {
                    int used = Math.min(lanes, channels - channel);
                    loops.copyRows(
                            x,
                            from * stride * channels + channel,
                            channels,
                            strip,
                            0,
                            lanes,
                            (count - 1) * stride + 2 * radius + 1,
                            used);
                    filter(strip, sums, count);
                    if (used == lanes) {
                        loops.copyRows(sums, 0, lanes, y, from * channels + channel, channels, count, lanes);
                    }
                    for (int t = 0; t < count && used < lanes; t++) {
                        System.arraycopy(sums, t * lanes, y, (from + t) * channels + channel, used);
                    }
                }
            }
        });
    }

    private void filter(float[] strip, float[] sums, int count) {
        int lanes = loops.lanes();
        Arrays.fill(sums, 0);
        for (float[] group : groups) {
            for (int t = 0; t < count; t += 2) {
                loops.addAmplitudes(group, strip, (radius + t * stride) * lanes, stride * lanes, sums, t * lanes);
            }
        }
    }
}
