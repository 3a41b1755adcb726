package org.neuroengine.engine.internal.cpu;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Broadcast;

/** Walks two strided operands in runs along the last axis. */
record CpuBroadcast(Loops loops, Workers workers) {
    void zip(Binary op, Broadcast layout, float[] a, float[] b, float[] y) {
        int last = layout.sizes().length - 1;
        int width = layout.sizes()[last];
        int stepA = layout.stridesA()[last];
        int stepB = layout.stridesB()[last];
        workers.ranges(layout.size(), Workers.GRAIN, (from, to) -> {
            for (int i = from; i < to; ) {
                int n = Math.min(to - i, width - i % width);
                int ao = layout.offset(i, layout.stridesA());
                int bo = layout.offset(i, layout.stridesB());
                // An operand that is not consecutive is laid out in the result first.
                if (op == Binary.FIRST) {
                    spread(a, ao, stepA, y, i, n);
                } else if (stepA == 1 && stepB == 1) {
                    loops.zip(op, a, ao, b, bo, y, i, n);
                } else if (stepA == 1) {
                    loops.zip(op, a, ao, spread(b, bo, stepB, y, i, n), i, y, i, n);
                } else if (stepB == 1) {
                    loops.zip(op, spread(a, ao, stepA, y, i, n), i, b, bo, y, i, n);
                } else {
                    for (int j = 0; j < n; j++) {
                        y[i + j] = (float) op.apply(a[ao + j * stepA], b[bo + j * stepB]);
                    }
                }
                i += n;
            }
        });
    }

    private static float[] spread(float[] x, int xo, int step, float[] y, int yo, int n) {
        if (step == 0) {
            Arrays.fill(y, yo, yo + n, x[xo]);
        } else if (step == 1) {
            System.arraycopy(x, xo, y, yo, n);
        } else {
            for (int j = 0; j < n; j++) {
                y[yo + j] = x[xo + j * step];
            }
        }
        return y;
    }
}
