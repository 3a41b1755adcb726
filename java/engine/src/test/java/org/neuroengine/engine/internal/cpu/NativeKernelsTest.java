package org.neuroengine.engine.internal.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.engine.internal.backend.Assembly;
import org.neuroengine.engine.internal.backend.BandTaps;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.DropoutMask;
import org.neuroengine.engine.internal.backend.HostSeries;
import org.neuroengine.engine.internal.backend.NoiseLevels;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Unary;
import org.neuroengine.engine.internal.backend.Windows;

/** What the op table's samples are too small to reach, and the checks that stand before native code. */
class NativeKernelsTest {
    private static final Loops LOOPS = LoopChoice.get().loops();
    private final SplittableRandom random = new SplittableRandom(0);

    @BeforeAll
    static void theKernelsAreNative() {
        assumeTrue(
                LOOPS instanceof NativeLoops || Boolean.getBoolean("native.required"),
                LoopChoice.get().advice());
        assertThat(LOOPS).as(LoopChoice.get().advice()).isInstanceOf(NativeLoops.class);
    }

    private float[] noise(int count) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = random.nextFloat() * 2 - 1;
        }
        return values;
    }

    /** Past a block's limit in each size, streamed, and large enough for Strassen with and without odd sizes. */
    @ParameterizedTest
    @CsvSource({"2071, 37, 45", "9, 4133, 21", "13, 70, 2051", "2, 2101, 1027", "600, 600, 1100", "2115, 643, 641"})
    void productsOfManyBlocksAreRightAndAlikeOnAnyThreads(int m, int n, int k) {
        float[] a = noise(m * k);
        float[] b = noise(k * n);
        float[] bias = noise(n);
        for (int turn = 0; turn < 8; turn++) {
            boolean bfloat16 = turn >= 4;
            if (bfloat16 && !LoopChoice.get().bfloat16Obstacle().isEmpty()) {
                return;
            }
            Product product = new Product(m, n, k, turn % 2 == 1, turn % 4 >= 2);
            float[] c = multiply(1, bfloat16, product, a, b, bias);
            assertThat(Arrays.equals(multiply(3, bfloat16, product, a, b, bias), c))
                    .as("%s", product)
                    .isTrue();
            assertThat(worstError(product, a, b, bias, c))
                    .as("%s", product)
                    .isLessThan(Math.sqrt(k) * (bfloat16 ? 1e-2 : 1e-5));
        }
    }

    /** Strassen's sums pair each row and column with another, which may belong to another trial. */
    @ParameterizedTest
    @CsvSource({"NaN, 3, -1", "Infinity, 300, -1", "NaN, -1, 400", "-Infinity, -1, 5"})
    void aValueThatIsNotFiniteSpoilsOnlyItsOwnRowOrColumn(float value, int row, int column) {
        Product product = new Product(513, 514, 512, false, false);
        assertThat(Strassen.pays(product)).isTrue();
        float[] a = noise(513 * 512);
        float[] b = noise(512 * 514);
        if (row >= 0) {
            a[row * 512 + 300] = value;
        } else {
            b[7 * 514 + column] = value;
        }
        float[] c = multiply(2, false, product, a, b, noise(514));
        int wrong = 0;
        for (int i = 0; i < c.length; i++) {
            boolean spoilt = i / 514 == row || i % 514 == column;
            boolean right = spoilt ? Float.compare(Math.abs(c[i]), Math.abs(value)) == 0 : Float.isFinite(c[i]);
            wrong += right ? 0 : 1;
        }
        assertThat(wrong).isZero();
    }

    private static float[] multiply(int threads, boolean bfloat16, Product p, float[] a, float[] b, float[] bias) {
        float[] c = new float[p.m() * p.n()];
        Arrays.fill(c, Float.NaN);
        try (Workers workers = new Workers(threads)) {
            Matrix left = Matrix.dense(a, 0, p.transposeA() ? p.m() : p.k());
            Matrix right = Matrix.dense(b, 0, p.transposeB() ? p.k() : p.n());
            new NativeGemm(workers, bfloat16)
                    .multiply(p, left, right, Gemm.Base.bias(bias, 0), Matrix.dense(c, 0, p.n()));
        }
        return c;
    }

    /** Over a diagonal that wraps until it has met every row and every column, and the last corner. */
    private static double worstError(Product p, float[] a, float[] b, float[] bias, float[] c) {
        double worst = 0;
        for (int step = -1; step < Math.max(p.m(), p.n()); step++) {
            int i = Math.floorMod(step, p.m());
            int j = Math.floorMod(step, p.n());
            double exact = bias[j];
            for (int t = 0; t < p.k(); t++) {
                exact += (double) a[p.transposeA() ? t * p.m() + i : i * p.k() + t]
                        * b[p.transposeB() ? j * p.k() + t : t * p.n() + j];
            }
            worst = Math.max(worst, Math.abs(exact - c[i * p.n() + j]));
        }
        return worst;
    }

    @Test
    void aPackedOperandGivesTheBitsOfAPlainOneWhateverTheRows() {
        int n = 2100;
        int k = 1031;
        Matrix a = Matrix.dense(noise(7 * k), 0, k);
        Matrix b = Matrix.dense(noise(k * n), 0, n);
        try (Workers workers = new Workers(2)) {
            Gemm gemm = new NativeGemm(workers, false);
            float[] packed = new float[7 * n];
            gemm.multiply(
                    7,
                    a,
                    gemm.pack(b, false, k, n, new float[gemm.packedSize(k, n)]),
                    Gemm.Base.ZERO,
                    Matrix.dense(packed, 0, n));
            for (int rows = 1; rows <= 7; rows++) {
                float[] plain = new float[rows * n];
                gemm.multiply(rows, a, new Gemm.Plain(b, false, k, n), Gemm.Base.ZERO, Matrix.dense(plain, 0, n));
                assertThat(plain).isEqualTo(Arrays.copyOf(packed, plain.length));
            }
        }
    }

    /** Sequences of odd and even counts of windows, some over padding, and one with a single window. */
    @ParameterizedTest
    @CsvSource({"8, 5, 2", "2, 1, 0", "3, 1, 1", "4, 1, 3", "5, 2, 0", "2, 3, 1"})
    void aPairedConvolutionAgreesWithThePlainOneOnAnyThreads(int width, int stride, int padding) {
        int[] counts = {131, 1, 2, 140};
        int[] lengths = new int[counts.length];
        Arrays.setAll(lengths, i -> Math.max(1, (counts[i] - 1) * stride + width - 2 * padding));
        Windows windows =
                new Windows(lengths, counts, new int[] {padding, padding, padding, padding}, width, stride, 129, 131);
        assertThat(PairedConvolution.pays(windows)).isTrue();
        float[][] inputs = {
            noise(windows.inputRows() * 129), noise(width * 129 * 131), noise(windows.outputRows() * 131)
        };
        try (Workers one = new Workers(1);
                Workers three = new Workers(3)) {
            float[][] plain = convolve(one, new JavaGemm(new Loops(), one), windows, inputs);
            float[][] paired = convolve(one, new NativeGemm(one, false), windows, inputs);
            assertThat(Arrays.deepEquals(convolve(three, new NativeGemm(three, false), windows, inputs), paired))
                    .isTrue();
            float worst = 0;
            for (int part = 0; part < plain.length; part++) {
                for (int i = 0; i < plain[part].length; i++) {
                    worst = Math.max(worst, Math.abs(plain[part][i] - paired[part][i]));
                }
            }
            assertThat(worst).isLessThan(2e-4f);
        }
    }

    /** From x, the weights and dy, gives y, dx and the weights' gradient. */
    private static float[][] convolve(Workers workers, Gemm gemm, Windows windows, float[][] inputs) {
        CpuKernels cpu = new CpuKernels(LOOPS, workers, gemm, new CpuReduction(LOOPS, workers));
        float[][] results = {inputs[2].clone(), inputs[0].clone(), inputs[1].clone()};
        CpuConvolution convolution =
                new CpuConvolution(cpu, windows, inputs[0], inputs[1], size -> new Floats(new float[size]));
        convolution.forward(results[0]);
        convolution.run(new Floats(inputs[2]), new Floats(results[1]), new Floats(results[2]));
        return results;
    }

    @Test
    void aLongSeriesGetsTheNoiseAndMasksOfItsDefinition() {
        HostSeries series = HostSeries.of(FloatBuffer.wrap(noise(5000 * 37)), 37);
        Assembly batch = new Assembly(List.of(series), new NoiseLevels(0.8, 0.2, 0.3, 4, 0.4), new long[] {-3});
        for (Loops loops : List.of(LOOPS, new Loops())) {
            float[] y = new float[5000 * 37];
            try (Workers workers = new Workers(2)) {
                new CpuAssembly(loops, workers, batch, y).run();
            }
            assertThat(y).isEqualTo(batch.values(0).array());
        }
    }

    @Test
    void aCallThatWouldLeaveItsArraysIsRefused() {
        float[] x = new float[100];
        float[] big = new float[10_000];
        Matrix small = Matrix.dense(x, 1, 10);
        Matrix large = Matrix.dense(big, 0, 10);
        Product product = new Product(10, 10, 10, false, false);
        CellStep.Direction direction = new CellStep.Direction(true, 5, 0, 1, x, x, x);
        try (Workers workers = new Workers(1)) {
            Gemm gemm = new NativeGemm(workers, false);
            BandTaps taps = new BandTaps(new double[1][5], new double[1][5]);
            List<ThrowingCallable> calls = List.of(
                    () -> gemm.multiply(product, small, large, Gemm.Base.ZERO, large),
                    () -> gemm.multiply(product, large, small, Gemm.Base.ZERO, large),
                    () -> gemm.multiply(product, large, large, Gemm.Base.ZERO, small),
                    () -> gemm.multiply(product, large, large, Gemm.Base.bias(x, 91), large),
                    () -> gemm.multiply(product, Matrix.dense(big, 0, 1 << 30), large, Gemm.Base.ZERO, large),
                    () -> gemm.multiply(
                            1,
                            new Matrix.Picked(x, 0, new int[] {10}, 10),
                            new Gemm.Plain(large, false, 10, 10),
                            Gemm.Base.ZERO,
                            large),
                    () -> gemm.pack(large, false, 10, 10, x),
                    () -> LOOPS.map(Unary.EXP, x, 1, big, 0, 100),
                    () -> LOOPS.zip(Binary.ADD, big, 0, big, 0, x, -1, 50),
                    () -> LOOPS.softmax(x, Integer.MAX_VALUE, 2),
                    () -> LOOPS.dotRows(x, 0, new Rows(x, 10, new int[] {0, 10}, 0, 2), big, 0),
                    () -> LOOPS.dropoutRows(new DropoutMask(new int[11], 10, 0.5), 0, 11, big, x),
                    () -> LOOPS.cells().advance(LOOPS, new CellStep(direction, new int[] {5}, x, new int[1]), 0, big),
                    () -> LOOPS.norms().layerNorm(LOOPS, new NormLoops.Frames(10, true, big, x, x, x), 0, 11, x),
                    () -> new NativeFilterbank(workers, taps, 1).apply(x, 10, big, 3));
            for (ThrowingCallable call : calls) {
                assertThatThrownBy(call).isInstanceOf(IndexOutOfBoundsException.class);
            }
        }
    }

    @Test
    void anUnknownOrForeignVariantIsRefusedByName() {
        assertThatThrownBy(() -> LoopChoice.named("sse"))
                .isInstanceOf(UnsupportedOperationException.class)
                .hasMessageContaining("NEUROENGINE_KERNELS is sse: choose");
        String foreign = System.getProperty("os.arch").equals("aarch64") ? "avx2" : "neon";
        assertThatThrownBy(() -> LoopChoice.named(foreign)).hasMessageContaining("this processor cannot run");
    }
}
