package org.neuroengine.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.neuroengine.cuda.internal.library.Card;
import org.neuroengine.cuda.internal.library.Driver;
import org.neuroengine.cuda.internal.library.RealCompilers;
import org.neuroengine.cuda.internal.library.Toolkit;
import org.neuroengine.engine.Adam;
import org.neuroengine.engine.BatchNorm;
import org.neuroengine.engine.Cell;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Directions;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Noise;
import org.neuroengine.engine.OutOfDeviceMemoryException;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Precision;
import org.neuroengine.engine.Recurrent;
import org.neuroengine.engine.Residence;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Series;
import org.neuroengine.engine.Step;
import org.neuroengine.engine.Tensor;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.check.Op;
import org.neuroengine.engine.internal.check.OpCheck;
import org.neuroengine.engine.internal.check.OpTable;

/** Checks that run in a JVM of their own, since the libraries are chosen when it starts. */
final class Checks {
    private Checks() {}

    public static void main(String[] args) {
        switch (args[0]) {
            case "compile" -> RealCompilers.compile(KernelImage.source());
            case "report" -> OpCheck.installation(0, Precision.BFLOAT16).forEach(System.out::println);
            case "swapped" -> swapLeadingDimensions();
            default -> onDevice(args[0]);
        }
        System.out.println("passed");
    }

    static void onDevice(String check) {
        Precision precision = Map.of("bf16", Precision.BFLOAT16, "tf32", Precision.TENSOR_FLOAT32)
                .getOrDefault(check, Precision.FLOAT32);
        OpCheck.installation(0, precision).forEach(System.out::println);
        try (Device device = Device.cuda(0, precision)) {
            System.out.println(device);
            switch (check) {
                case "memory" -> memory(device);
                case "starved" -> starveTheLibraries(device);
                case "streams" -> table(device, precision, "Device.sequences");
                case "train" -> train(device);
                case "table" -> {
                    table(device, precision, "");
                    train(device);
                }
                default -> table(device, precision, "");
            }
            assertThat(device.memory().liveBytes()).isZero();
        }
    }

    private static void table(Device device, Precision precision, String prefix) {
        double worst = 0;
        for (Op op : OpTable.all()) {
            for (Op.Sample sample : op.name().startsWith(prefix) ? op.samples() : List.<Op.Sample>of()) {
                double error = OpCheck.parityError(sample, device);
                assertThat(error).as(op.name()).isLessThan(OpCheck.tolerance(precision));
                worst = Math.max(worst, error);
            }
        }
        assertThat(worst > OpCheck.PARITY_TOLERANCE)
                .as("products are rounded")
                .isEqualTo(precision != Precision.FLOAT32);
    }

    /** Packed weights must follow each update, and a load. */
    private static void train(Device device) {
        try (Device cpu = Device.cpu(1)) {
            assertThat(losses(device)).containsExactly(losses(cpu), within(1e-3));
        }
    }

    private static double[] losses(Device device) {
        double[] losses = new double[4];
        try (Parameters weights = new Parameters(device, 1)) {
            Recurrent layer = new Recurrent(weights, Cell.GRU, 3, 5, Directions.BOTH);
            Sequences x = new Sequences(weights.create("x", Init.uniform(1), 7, 3), 4, 3);
            Map<String, HostTensor> first = weights.save();
            try (Adam adam = new Adam(weights, 0.1)) {
                for (int i = 0; i < losses.length; i++) {
                    try (Step step = device.step()) {
                        Tensor loss = layer.apply(x).outputs().frames().square().sum();
                        if (i == 2) {
                            weights.load(first);
                        } else {
                            adam.update(step.gradients(loss));
                        }
                        losses[i] = loss.item();
                    }
                }
            }
        }
        return losses;
    }

    /** Going on after memory ran out, and copies that span pages of staging memory, from several threads. */
    private static void memory(Device device) {
        try (Scope scope = device.scope()) {
            assertThatThrownBy(() -> IntStream.range(0, 1000).forEach(i -> device.full(0, 1 << 29)))
                    .isInstanceOf(OutOfDeviceMemoryException.class);
        }
        keep(device);
        reuseStagingPages(device);
        List<CompletableFuture<Void>> threads = IntStream.range(0, 3)
                .mapToObj(i ->
                        CompletableFuture.runAsync(() -> copyAndTrain(device, i), work -> new Thread(work).start()))
                .toList();
        threads.forEach(CompletableFuture::join);
    }

    private static void copyAndTrain(Device device, int thread) {
        float[] values = new float[2_200_001];
        IntStream.range(0, values.length).forEach(i -> values[i] = i + thread);
        List<FloatBuffer> batch =
                List.of(FloatBuffer.wrap(values, 0, 1_100_000), FloatBuffer.wrap(values, 1_100_000, 1_100_001));
        try (Scope scope = device.scope()) {
            Tensor sent = device.sequences(batch, 1).frames();
            assertThat(Arrays.equals(sent.toFloats(), values)).isTrue();
        }
        train(device);
    }

    /** A series that is read from a file at each call. */
    private record Stored(int length, int width, AtomicInteger reads) implements Series {
        @Override
        public FloatBuffer frames() {
            float[] values = new float[length * width];
            Arrays.fill(values, reads.incrementAndGet());
            return FloatBuffer.wrap(values);
        }
    }

    /** What is kept or expected is read once, and what does not fit is not read at all. */
    private static void keep(Device device) {
        Stored huge = new Stored(1 << 20, 40, new AtomicInteger());
        assertThat(device.keep(List.of(huge))).isEmpty();
        assertThat(huge.reads()).hasValue(0);
        List<Stored> one = List.of(new Stored(1000, 70, new AtomicInteger()));
        try (Residence kept = device.keep(one).orElseThrow()) {
            device.expect(one);
            assertThat(List.of(firstValue(device, one), firstValue(device, one)))
                    .containsOnly(1f);
        }
        device.expect(one);
        assertThat(one.get(0).reads()).hasValue(2);
        assertThat(List.of(firstValue(device, one), firstValue(device, one))).containsExactly(2f, 3f);
    }

    /** Each series fills a page, and there are more of them than pages. */
    private static void reuseStagingPages(Device device) {
        int frames = 1 << 11;
        List<Stored> series = Collections.nCopies(17, new Stored(frames, 1 << 10, new AtomicInteger()));
        try (Scope scope = device.scope()) {
            Tensor rows = device.sequences(series, Noise.NONE).frames().gather(0, frames, 16 * frames);
            assertThat(rows.slice(1, 0, 1).toFloats()).containsExactly(1, 2, 17);
        }
    }

    private static float firstValue(Device device, List<? extends Series> series) {
        try (Scope scope = device.scope()) {
            return device.sequences(series, Noise.NONE).frames().toFloats()[0];
        }
    }

    /** The device has 64 MB, of which the libraries want 12 and are at first left 8. */
    private static void starveTheLibraries(Device device) {
        try (Parameters weights = new Parameters(device, 1)) {
            Tensor matrix = weights.create("matrix", Init.constant(1), 2, 2);
            BatchNorm norm = new BatchNorm(weights.child("norm"), 2, 1);
            try (Adam adam = new Adam(weights, 0.1);
                    Step step = device.step()) {
                Tensor warm = matrix.gather(1, 0).matmul(matrix).sum();
                assertThatThrownBy(() -> {
                            fillUp(device, matrix);
                            Tensor failed = matrix.gather(0, 1).matmul(matrix);
                            adam.update(step.gradients(
                                    warm.add(norm.apply(failed, true).sum())));
                        })
                        .isInstanceOf(OutOfDeviceMemoryException.class)
                        .hasMessageContaining("cublasGemmStridedBatchedEx");
            }
            assertThat(matrix.toFloats()).containsOnly(1);
            assertThat(weights.save().get("norm.variance").values()).containsOnly(1);
            try (Scope scope = device.scope()) {
                device.full(0, 300_000);
                assertThat(matrix.gather(0, 1).matmul(matrix).toFloats()).containsOnly(2);
            }
        }
    }

    /** Leaves the pool some small blocks. */
    private static void fillUp(Device device, Tensor small) {
        try {
            while (true) {
                device.sequences(List.of(FloatBuffer.allocate(1 << 17)), 1);
            }
        } catch (OutOfDeviceMemoryException e) {
            assertThat(small.toFloats()).containsOnly(1);
        }
    }

    private static void swapLeadingDimensions() {
        Card card = Card.of(Driver.load(), 0);
        Gpu gpu = new Gpu(card);
        gpu.run(() -> new Blas(gpu, Toolkit.load(card).newBlas(), Precision.FLOAT32)
                .multiply(
                        1,
                        new Product(2, 5, 3, false, false),
                        new Blas.Operand(gpu.scratch(6), 5),
                        new Blas.Operand(gpu.scratch(15), 3),
                        false,
                        new Blas.Operand(gpu.scratch(10), 5)));
    }
}
