package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Workers.GRAIN;
import static org.neuroengine.engine.internal.cpu.Workers.ceilDiv;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.Reduction;

/** Sums and maxima. Threads share out the results, or fixed pieces of one long sum. */
record CpuReduction(Loops loops, Workers workers) {
    private static final int COLUMNS_PER_TASK = 512;
    private static final int MIN_ROWS_PER_TASK = 256;

    void reduce(Reduction op, Fold fold, float[] x, float[] y, int yo) {
        int size = fold.size();
        if (fold.inner() > 1 && op == Reduction.SUM) {
            sumColumns(fold, x, y, yo);
        } else if (fold.inner() > 1) {
            maxColumns(fold, x, y, yo);
        } else {
            workers.rows(fold.outer(), size, row -> {
                y[yo + row] = op == Reduction.SUM ? sum(x, row * size, size) : loops.max(x, row * size, size);
            });
        }
    }

    private float sum(float[] x, int xo, int n) {
        if (n <= GRAIN) {
            return (float) loops.sum(x, xo, n);
        }
        double[] pieces = new double[ceilDiv(n, GRAIN)];
        workers.ranges(n, GRAIN, (from, to) -> pieces[from / GRAIN] = loops.sum(x, xo + from, to - from));
        return (float) Arrays.stream(pieces).sum();
    }

    /** A long sum is cut into fixed runs of rows, whose sums are then summed. */
    private void sumColumns(Fold fold, float[] x, float[] y, int yo) {
        int inner = fold.inner();
        int height = Math.min(fold.size(), Math.max(MIN_ROWS_PER_TASK, GRAIN / inner));
        int runs = ceilDiv(fold.size(), height);
        float[] sums = runs == 1 ? y : new float[fold.outer() * runs * inner];
        int start = runs == 1 ? yo : 0;
        float[] ones = Loops.ones(height);
        int[] rows = Rows.inOrder(fold.outer() * fold.size());
        workers.rows(fold.outer() * runs, height * inner, task -> {
            int row = task % runs * height;
            Rows run = new Rows(x, inner, rows, task / runs * fold.size() + row, Math.min(height, fold.size() - row));
            Arrays.fill(sums, start + task * inner, start + (task + 1) * inner, 0);
            loops.addRows(ones, 0, run, sums, start + task * inner);
        });
        if (runs > 1) {
            sumColumns(new Fold(fold.outer(), runs, inner), sums, y, yo);
        }
    }

    private void maxColumns(Fold fold, float[] x, float[] y, int yo) {
        int inner = fold.inner();
        int blocks = ceilDiv(inner, COLUMNS_PER_TASK);
        workers.rows(fold.outer() * blocks, fold.size() * Math.min(inner, COLUMNS_PER_TASK), task -> {
            int column = task % blocks * COLUMNS_PER_TASK;
            int n = Math.min(COLUMNS_PER_TASK, inner - column);
            int from = task / blocks * fold.size() * inner + column;
            int to = yo + task / blocks * inner + column;
            System.arraycopy(x, from, y, to, n);
            for (int i = 1; i < fold.size(); i++) {
                for (int j = 0; j < n; j++) {
                    y[to + j] = Math.max(y[to + j], x[from + i * inner + j]);
                }
            }
        });
    }

    /** Adds row i of x to row {@code rows[i]} of y. Each thread owns some rows of y, so their order is kept. */
    void scatterAdd(float[] x, int[] rows, int width, float[] y) {
        int owners = (long) rows.length * width < 4 * GRAIN ? 1 : workers.available();
        workers.run(owners, owner -> {
            for (int i = 0; i < rows.length; i++) {
                if (rows[i] >= 0 && (rows[i] >> 4) % owners == owner) {
                    loops.add(x, i * width, y, rows[i] * width, width);
                }
            }
        });
    }
}
