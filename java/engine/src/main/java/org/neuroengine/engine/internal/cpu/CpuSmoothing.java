package org.neuroengine.engine.internal.cpu;

import java.util.Arrays;

/** Each row becomes a weighted sum of the rows around it in its sequence. */
record CpuSmoothing(CpuKernels cpu, int[] starts, float[] taps, int radius) {
    void apply(float[] x, int width, float[] y) {
        int rows = starts[starts.length - 1];
        int[] inOrder = Rows.inOrder(rows);
        cpu.workers().rows(rows, width, row -> {
            int found = Arrays.binarySearch(starts, row);
            int sequence = found >= 0 ? found : -found - 2;
            int from = Math.max(starts[sequence], row - radius);
            int to = Math.min(starts[sequence + 1], row + radius + 1);
            Arrays.fill(y, row * width, (row + 1) * width, 0);
            cpu.loops()
                    .addRows(taps, from - row + radius, new Rows(x, width, inOrder, from, to - from), y, row * width);
        });
    }
}
