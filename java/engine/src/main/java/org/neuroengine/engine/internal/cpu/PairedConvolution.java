package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Gemm.Base.RESULT;
import static org.neuroengine.engine.internal.cpu.Gemm.Base.ZERO;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Windows;
import org.neuroengine.engine.internal.cpu.NativeGemm.Step;
import org.neuroengine.engine.internal.cpu.Operand.Part;

/**
 * The windows of a large convolution, taken two at a time by Winograd's F(2, 2). Where the taps w0 and w1 lie a stride
 * apart, neighbouring windows share their frames x1, and three products do the work of four:
 *
 * <pre>
 * y0 = x0 · w0 + x1 · w1 = (x0 - x1) · w0 + x1 · (w0 + w1)
 * y1 = x1 · w0 + x2 · w1 = (x2 - x1) · w1 + x1 · (w0 + w1)
 * </pre>
 *
 * Both gradients are the transposes of these. Taps without a partner are ordinary products.
 */
final class PairedConvolution {
    /** With fewer channels, filters or windows, taking the sums costs more than the fourth product. */
    private static final int MIN_SIZE = 128;

    private final NativeGemm gemm;
    private final Windows windows;
    private final int filters;
    private final int shift; // from a window's first element to the next window's
    private final int[] rows; // of y: a pair's first window, then its second, and so on
    private final int[] frames; // the row of x at which each of those starts
    private final int[] firstRows;
    private final int[] firstFrames;
    private final List<Run> runs = new ArrayList<>();

    /** Consecutive elements of a window. If they are paired, their partners lie {@code shift} further on. */
    private record Run(int start, int size, boolean paired) {}

    /** Takes the windows that lie clear of the padding and have a neighbour. {@code taps} is {@link Windows#taps}. */
    PairedConvolution(NativeGemm gemm, Windows windows, int[] taps) {
        this.gemm = gemm;
        this.windows = windows;
        filters = windows.filters();
        shift = windows.stride() * windows.channels();
        rows = pairUp(windows, taps);
        frames = new int[rows.length];
        Arrays.setAll(frames, i -> taps[rows[i] * windows.width()]);
        firstRows = new int[rows.length / 2];
        Arrays.setAll(firstRows, i -> rows[2 * i]);
        firstFrames = new int[rows.length / 2];
        Arrays.setAll(firstFrames, i -> frames[2 * i]);
        int span = windows.width() * windows.channels();
        for (int start = 0; start < span; start += 2 * shift) {
            int size = Math.min(shift, span - start);
            int paired = Math.max(0, Math.min(shift, span - start - shift));
            if (paired > 0) {
                runs.add(new Run(start, paired, true));
            }
            if (paired < size) {
                runs.add(new Run(start + paired, size - paired, false));
            }
        }
    }

    static boolean pays(Windows windows) {
        return Math.min(windows.channels(), Math.min(windows.filters(), windows.outputRows() / 2)) >= MIN_SIZE;
    }

    private static int[] pairUp(Windows windows, int[] taps) {
        int width = windows.width();
        int[] rows = new int[windows.outputRows()];
        int found = 0;
        int first = 0;
        for (int count : windows.counts()) {
            for (int row = first; row + 1 < first + count; ) {
                if (taps[row * width] >= 0 && taps[(row + 2) * width - 1] >= 0) {
                    rows[found++] = row++;
                    rows[found++] = row;
                }
                row++;
            }
            first += count;
        }
        return Arrays.copyOf(rows, found);
    }

    /** The windows that this leaves to others, in order. */
    int[] otherRows() {
        int[] others = new int[windows.outputRows() - rows.length];
        for (int row = 0, taken = 0; row - taken < others.length; row++) {
            if (taken < rows.length && rows[taken] == row) {
                taken++;
            } else {
                others[row - taken] = row;
            }
        }
        return others;
    }

    /** Writes its rows of y. */
    void forward(float[] x, float[] weights, float[] y) {
        Gemm.Base base = ZERO;
        for (Run run : runs) {
            if (run.paired()) {
                Pairs p = pairs(run, x, weights, y);
                gemm.multiply(
                        new Product(firstRows.length, filters, run.size(), false, false),
                        List.of(
                                new Step(p.x0().minus(p.x1()), p.w0().alone(), base, p.y0().alone()),
                                new Step(p.x2().minus(p.x1()), p.w1().alone(), base, p.y1().alone()),
                                new Step(p.x1().alone(), p.w0().plus(p.w1()), RESULT, p.y0().plus(p.y1()))));
            } else {
                Product product = new Product(rows.length, filters, run.size(), false, false);
                gemm.multiply(
                        product, inputs(x, frames, run.start()), taps(weights, run.start()), base, outputs(y, rows, 0));
            }
            base = RESULT;
        }
    }

    /** Adds its windows' share to {@code dWeights}. */
    void addWeightGradient(float[] x, float[] dy, float[] dWeights) {
        for (Run run : runs) {
            if (run.paired()) {
                Pairs p = pairs(run, x, dWeights, dy);
                gemm.multiply(
                        new Product(run.size(), filters, firstRows.length, true, false),
                        List.of(
                                new Step(p.x0().minus(p.x1()), p.y0().alone(), RESULT, p.w0().alone()),
                                new Step(p.x2().minus(p.x1()), p.y1().alone(), RESULT, p.w1().alone()),
                                new Step(p.x1().alone(), p.y0().plus(p.y1()), RESULT, p.w0().plus(p.w1()))));
            } else {
                Product product = new Product(run.size(), filters, rows.length, true, false);
                gemm.multiply(
                        product,
                        inputs(x, frames, run.start()),
                        outputs(dy, rows, 0),
                        RESULT,
                        taps(dWeights, run.start()));
            }
        }
    }

    /** Adds its windows' share to dx. */
    void addInputGradient(float[] weights, float[] dy, float[] dx) {
        for (Run run : runs) {
            if (run.paired()) {
                Pairs p = pairs(run, dx, weights, dy);
                Product product = new Product(firstRows.length, run.size(), filters, false, true);
                gemm.multiply(
                        product,
                        List.of(
                                new Step(p.y0().alone(), p.w0().alone(), RESULT, p.x0().minus(p.x1())),
                                new Step(p.y0().plus(p.y1()), p.w0().plus(p.w1()), RESULT, p.x1().alone())));
                // One pair's x2 is the next one's x0, which another thread may hold, so this waits for those to end.
                gemm.multiply(product, List.of(new Step(p.y1().alone(), p.w1().alone(), RESULT, p.x2().minus(p.x1()))));
            } else {
                Product product = new Product(rows.length, run.size(), filters, false, true);
                gemm.multiply(
                        product,
                        outputs(dy, rows, 0),
                        taps(weights, run.start()),
                        RESULT,
                        inputs(dx, frames, run.start()));
            }
        }
    }

    /** The matrices of the formula above, or of their gradients. */
    private record Pairs(Part x0, Part x1, Part x2, Part w0, Part w1, Part y0, Part y1) {}

    private Pairs pairs(Run run, float[] x, float[] weights, float[] y) {
        return new Pairs(
                new Part(inputs(x, firstFrames, run.start()), 0, 0),
                new Part(inputs(x, firstFrames, run.start() + shift), 0, 0),
                new Part(inputs(x, firstFrames, run.start() + 2 * shift), 0, 0),
                new Part(taps(weights, run.start()), 0, 0),
                new Part(taps(weights, run.start() + shift), 0, 0),
                new Part(outputs(y, firstRows, 0), 0, 0),
                new Part(outputs(y, firstRows, 1), 0, 0));
    }

    private Matrix inputs(float[] x, int[] starts, int element) {
        return new Matrix.Picked(x, element, starts, windows.channels());
    }

    private Matrix taps(float[] weights, int element) {
        return Matrix.dense(weights, element * filters, filters);
    }

    private Matrix outputs(float[] y, int[] picks, int rowsOn) {
        return new Matrix.Picked(y, rowsOn * filters, picks, filters);
    }
}
