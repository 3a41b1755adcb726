package org.neuroengine.engine.internal.cpu;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.AdamStep;
import org.neuroengine.engine.internal.backend.Assembly;
import org.neuroengine.engine.internal.backend.BandTaps;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.DropoutMask;
import org.neuroengine.engine.internal.backend.Unary;

/**
 * The innermost loops, in plain Java. {@link VectorLoops} overrides them with the Vector API and leaves to these only
 * the elements past its last whole vector; {@link NativeLoops} overrides them with native code. An array is followed by the offset to start at; n counts elements.
 */
class Loops {

    /** The most terms that one call of {@link #tile} sums. */
    static final int TILE_DEPTH = 512;
    /** Distance between packed rows of the left operand; not a power of two, so that they use different cache sets. */
    static final int PACKED_STRIDE = TILE_DEPTH + 16;

    private static final int BAND_GROUP = BandTaps.GROUP;
    /** Smaller magnitudes are flushed to zero where they could decay into denormals, which stall the processor. */
    static final float TINY = 1e-30f;

    private static final CellLoops CELLS = new CellLoops();
    private static final NormLoops NORMS = new NormLoops();

    static float[] ones(int count) {
        float[] ones = new float[count];
        Arrays.fill(ones, 1);
        return ones;
    }

    CellLoops cells() {
        return CELLS;
    }

    NormLoops norms() {
        return NORMS;
    }

    String description() {
        return "scalar";
    }

    /** Asks for huge pages under a large array. Plain Java cannot. */
    void useHugePages(float[] array) {}

    /** Elements in a vector. */
    int lanes() {
        return 32;
    }

    /** Of the product's register tile. */
    int tileRows() {
        return 6;
    }

    /**
     * A tile [tileRows, 2 · lanes] of c = base + a · b. Its row i starts at {@code rows[row + i] + column} in c, and at
     * {@code baseRows[row + i] + column} in base.
     *
     * @param a [tileRows, PACKED_STRIDE]
     * @param b [depth, 2 · lanes]
     */
    void tile(
            int depth,
            float[] a,
            int ao,
            float[] b,
            int bo,
            float[] base,
            int[] baseRows,
            float[] c,
            int[] rows,
            int row,
            int column) {
        int width = 2 * lanes();
        for (int j = 0; j < width; j += 2) {
            for (int i = 0; i < tileRows(); i += 2) {
                float c00 = 0;
                float c01 = 0;
                float c10 = 0;
                float c11 = 0;
                for (int k = 0; k < depth; k++) {
                    float a0 = a[ao + i * PACKED_STRIDE + k];
                    float a1 = a[ao + (i + 1) * PACKED_STRIDE + k];
                    c00 += a0 * b[bo + k * width + j];
                    c01 += a0 * b[bo + k * width + j + 1];
                    c10 += a1 * b[bo + k * width + j];
                    c11 += a1 * b[bo + k * width + j + 1];
                }
                int at = column + j;
                c[rows[row + i] + at] = base[baseRows[row + i] + at] + c00;
                c[rows[row + i] + at + 1] = base[baseRows[row + i] + at + 1] + c01;
                c[rows[row + i + 1] + at] = base[baseRows[row + i + 1] + at] + c10;
                c[rows[row + i + 1] + at + 1] = base[baseRows[row + i + 1] + at + 1] + c11;
            }
        }
    }

    /** Deals a row of {@code panels} · 2 · lanes elements out to panels that lie {@code panelSize} apart in y. */
    void deal(float[] x, int xo, float[] y, int yo, int panelSize, int panels) {
        int width = 2 * lanes();
        for (int panel = 0; panel < panels; panel++) {
            System.arraycopy(x, xo + panel * width, y, yo + panel * panelSize, width);
        }
    }

    /** Copies short rows. It may write a whole vector at each, so y needs room for that, and must not hold anything there yet. */
    void copyRows(float[] x, int xo, int xStride, float[] y, int yo, int yStride, int rows, int width) {
        for (int row = 0; row < rows; row++) {
            System.arraycopy(x, xo + row * xStride, y, yo + row * yStride, width);
        }
    }

    void affine(float[] x, int xo, float scale, float shift, float[] y, int yo, int n) {
        for (int i = 0; i < n; i++) {
            y[yo + i] = x[xo + i] * scale + shift;
        }
    }

    void map(Unary op, float[] x, int xo, float[] y, int yo, int n) {
        for (int i = 0; i < n; i++) {
            y[yo + i] = (float) op.apply(x[xo + i]);
        }
    }

    void zip(Binary op, float[] a, int ao, float[] b, int bo, float[] y, int yo, int n) {
        for (int i = 0; i < n; i++) {
            float first = a[ao + i];
            float second = b[bo + i];
            y[yo + i] = switch (op) {
                case ADD -> first + second;
                case SUBTRACT -> first - second;
                case MULTIPLY -> first * second;
                case DIVIDE -> first / second;
                default -> (float) op.apply(first, second);
            };
        }
    }

    /** y += x. */
    final void add(float[] x, int xo, float[] y, int yo, int n) {
        zip(Binary.ADD, y, yo, x, xo, y, yo, n);
    }

    /** y += scale · x. */
    void addScaled(float scale, float[] x, int xo, float[] y, int yo, int n) {
        for (int i = 0; i < n; i++) {
            y[yo + i] += scale * x[xo + i];
        }
    }

    /** y += the four rows of x that lie {@code stride} apart, each scaled by its element of a, as four calls of {@link #addScaled} would. */
    void addScaledRows(float[] a, int ao, float[] x, int xo, int stride, float[] y, int yo, int n) {
        for (int row = 0; row < 4; row++) {
            addScaled(a[ao + row], x, xo + row * stride, y, yo, n);
        }
    }

    /** y += a · b. */
    void addProduct(float[] a, int ao, float[] b, int bo, float[] y, int yo, int n) {
        for (int i = 0; i < n; i++) {
            y[yo + i] += a[ao + i] * b[bo + i];
        }
    }

    /** {@code scratch} has room for a vector. */
    float dot(float[] a, int ao, float[] b, int bo, int n, float[] scratch) {
        float sum = 0;
        for (int i = 0; i < n; i++) {
            sum += a[ao + i] * b[bo + i];
        }
        return sum;
    }

    /** y[yo + i] = a · row i of x. */
    void dotRows(float[] a, int ao, Rows x, float[] y, int yo) {
        float[] scratch = new float[lanes()];
        for (int i = 0; i < x.count(); i++) {
            y[yo + i] = dot(a, ao, x.array(), x.offset(i), x.width(), scratch);
        }
    }

    /** y += each row of x times its scale, in order. */
    void addRows(float[] scales, int so, Rows x, float[] y, int yo) {
        for (int i = 0; i < x.count(); i++) {
            addScaled(scales[so + i], x.array(), x.offset(i), y, yo, x.width());
        }
    }

    /** Each row of y += x times the row's scale. */
    void addToRows(float[] scales, int so, float[] x, int xo, Rows y) {
        for (int i = 0; i < y.count(); i++) {
            addScaled(scales[so + i], x, xo, y.array(), y.offset(i), y.width());
        }
    }

    /** Turns scores into probabilities, and returns the logarithm of the sum of their exponentials. */
    double softmax(float[] x, int xo, int n) {
        float max = max(x, xo, n);
        affine(x, xo, 1, -max, x, xo, n);
        map(Unary.EXP, x, xo, x, xo, n);
        double total = sum(x, xo, n);
        affine(x, xo, (float) (1 / total), 0, x, xo, n);
        flush(x, xo, n);
        return max + Math.log(total);
    }

    /** Sums in float64, four chains at a time. */
    double sum(float[] x, int xo, int n) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i < n - 3; i += 4) {
            s0 += x[xo + i];
            s1 += x[xo + i + 1];
            s2 += x[xo + i + 2];
            s3 += x[xo + i + 3];
        }
        for (; i < n; i++) {
            s0 += x[xo + i];
        }
        return s0 + s1 + (s2 + s3);
    }

    float max(float[] x, int xo, int n) {
        float max = Float.NEGATIVE_INFINITY;
        for (int i = 0; i < n; i++) {
            max = Math.max(max, x[xo + i]);
        }
        return max;
    }

    void flush(float[] x, int xo, int n) {
        for (int i = xo; i < xo + n; i++) {
            x[i] = Math.abs(x[i]) < TINY ? 0 : x[i];
        }
    }

    /** Masks rows [from, to). */
    void dropoutRows(DropoutMask mask, int from, int to, float[] x, float[] y) {
        for (int row = from; row < to; row++) {
            dropout(mask, row, 0, x, y);
        }
    }

    /** Masks columns [from, width) of one row. */
    void dropout(DropoutMask mask, int row, int from, float[] x, float[] y) {
        int threshold = mask.threshold();
        float scale = (float) mask.scale();
        for (int column = from, i = row * mask.width() + from; column < mask.width(); column++, i++) {
            y[i] = DropoutMask.draw(mask.rowKeys()[row], column) >= threshold ? x[i] * scale : 0;
        }
    }

    /** Augments rows of x as {@link Assembly#values} does. {@code state} is the generator's before the first value. */
    void addNoise(long state, CpuAssembly.Channels channels, int rows, float[] x, int xo) {
        int width = channels.gains().length;
        for (int at = 0; at < rows * width; at += width) {
            for (int c = 0; c < width; c++) {
                float added = channels.white() * Assembly.bell(Assembly.draw(state, at + c));
                x[xo + at + c] = (x[xo + at + c] + channels.offsets()[c] + added) * channels.gains()[c];
            }
        }
    }

    void adam(AdamStep step, float[] gradient, float[] first, float[] second, float[] weights, int from, int to) {
        for (int i = from; i < to; i++) {
            double m = step.beta1() * first[i] + (1 - step.beta1()) * gradient[i];
            double v = step.beta2() * second[i] + (1 - step.beta2()) * gradient[i] * gradient[i];
            first[i] = Math.abs(m) < TINY ? 0 : (float) m;
            second[i] = v < TINY ? 0 : (float) v;
            weights[i] = (float) (step.shrink() * weights[i]
                    - step.stepSize() * m / (Math.sqrt(v) * step.rootScale() + step.epsilon()));
        }
    }

    /** average += share · (x - average). */
    void blend(float[] x, float share, float[] average, int from, int to) {
        for (int i = from; i < to; i++) {
            average[i] += share * (x[i] - average[i]);
        }
    }

    /**
     * Adds to y [2, lanes] the amplitudes of a group of bands around the rows of x [time, lanes] at xo and xo + step.
     *
     * @param taps [radius + 1, BAND_GROUP, even and odd], with the centre's tap halved
     */
    void addAmplitudes(float[] taps, float[] x, int xo, int step, float[] y, int yo) {
        addRowAmplitudes(taps, x, xo, y, yo);
        addRowAmplitudes(taps, x, xo + step, y, yo + lanes());
    }

    private void addRowAmplitudes(float[] taps, float[] x, int xo, float[] y, int yo) {
        int lanes = lanes();
        for (int lane = 0; lane < lanes; lane++) {
            for (int band = 0; band < BAND_GROUP; band++) {
                float real = 0;
                float imaginary = 0;
                for (int k = 0; k < taps.length / (2 * BAND_GROUP); k++) {
                    float after = x[xo + k * lanes + lane];
                    float before = x[xo - k * lanes + lane];
                    real += taps[(k * BAND_GROUP + band) * 2] * (after + before);
                    imaginary += taps[(k * BAND_GROUP + band) * 2 + 1] * (after - before);
                }
                y[yo + lane] += (float) Math.sqrt(real * real + imaginary * imaginary);
            }
        }
    }
}
