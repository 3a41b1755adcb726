package org.neuroengine.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.OutOfDeviceMemoryException;
import org.neuroengine.engine.Precision;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.check.Op;
import org.neuroengine.engine.internal.check.OpCheck;
import org.neuroengine.engine.internal.check.OpTable;

/** Checks that run in a JVM of their own, since the libraries are chosen when it starts. */
final class Checks {
    private Checks() {}

    public static void main(String[] args) {
        switch (args[0]) {
            case "compile" ->
                IntStream.of(75, 80, 90, 120)
                        .forEach(sm ->
                                assertThat(Cubins.compile(Cubins.source(), sm)).startsWith(0x7F, 'E', 'L', 'F'));
            case "swapped" -> swapLeadingDimensions();
            default -> onDevice(args[0]);
        }
        System.out.println("passed");
    }

    static void onDevice(String check) {
        Precision precision = check.equals("bf16") ? Precision.BFLOAT16 : Precision.FLOAT32;
        try (Device device = Device.cuda(0, precision)) {
            System.out.println(device);
            if (check.equals("memory")) {
                memory(device);
                return;
            }
            for (Op op : OpTable.all()) {
                op.samples()
                        .forEach(sample -> assertThat(OpCheck.parityError(sample, device))
                                .as(op.name())
                                .isLessThan(OpCheck.tolerance(precision)));
            }
            assertThat(device.memory().liveBytes()).isZero();
        }
    }

    /** Copies that span pages of staging memory, from several threads, and going on after memory ran out. */
    private static void memory(Device device) {
        try (Scope scope = device.scope()) {
            assertThatThrownBy(() -> IntStream.range(0, 1000).forEach(i -> device.full(0, 1 << 29)))
                    .isInstanceOf(OutOfDeviceMemoryException.class);
        }
        IntStream.range(0, 4).parallel().forEach(thread -> {
            float[] values = new float[2_500_001];
            IntStream.range(0, values.length).forEach(i -> values[i] = i + thread);
            List<FloatBuffer> batch = List.of(FloatBuffer.wrap(values));
            try (Scope scope = device.scope()) {
                device.prefetch(batch);
                assertThat(Arrays.equals(device.sequences(batch, 1).frames().toFloats(), values))
                        .isTrue();
            }
        });
    }

    private static void swapLeadingDimensions() {
        Gpu gpu = new Gpu(0);
        gpu.run(() -> new Blas(gpu, Precision.FLOAT32)
                .multiply(
                        new Product(2, 5, 3, false, false),
                        new Blas.Operand(gpu.scratch(6), 5),
                        new Blas.Operand(gpu.scratch(15), 3),
                        false,
                        new Blas.Operand(gpu.scratch(10), 5)));
    }
}
