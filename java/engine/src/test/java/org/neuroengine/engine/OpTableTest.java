package org.neuroengine.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neuroengine.engine.internal.check.Op;
import org.neuroengine.engine.internal.check.OpCheck;
import org.neuroengine.engine.internal.check.OpTable;
import org.neuroengine.engine.internal.cpu.CpuBackend;

class OpTableTest {
    static List<Op> ops() {
        return OpTable.all();
    }

    @ParameterizedTest
    @MethodSource("ops")
    void gradientsMatchFiniteDifferences(Op op) {
        assertThat(op.samples())
                .isNotEmpty()
                .allSatisfy(sample -> assertThat(OpCheck.gradientError(sample)).isLessThan(OpCheck.GRADIENT_TOLERANCE));
    }

    @ParameterizedTest
    @MethodSource("ops")
    void nativeVectorAndScalarKernelsMatchTheReference(Op op) {
        try (Device best = Device.cpu(2);
                Device vector = new Device(CpuBackend.vector(2));
                Device scalar = new Device(CpuBackend.scalar(2))) {
            assertThat(vector.toString()).contains("Vector API");
            for (Op.Sample sample : op.samples()) {
                assertThat(OpCheck.parityError(sample, best)).isLessThan(OpCheck.PARITY_TOLERANCE);
                assertThat(OpCheck.parityError(sample, vector)).isLessThan(OpCheck.PARITY_TOLERANCE);
                assertThat(OpCheck.parityError(sample, scalar)).isLessThan(OpCheck.PARITY_TOLERANCE);
            }
            assertThat(best.memory().liveBytes()).isZero();
        }
    }

    @ParameterizedTest
    @MethodSource("ops")
    void theThreadCountChangesNoBit(Op op) {
        try (Device one = Device.cpu(1);
                Device many = Device.cpu(6)) {
            for (Op.Sample sample : op.samples()) {
                assertThat(OpCheck.results(sample, many).toArray(double[][]::new))
                        .isDeepEqualTo(OpCheck.results(sample, one).toArray(double[][]::new));
            }
        }
    }

    @Test
    void badCallsAreRefusedInWords() {
        try (Device device = Device.cpu(1)) {
            ops().stream()
                    .flatMap(op -> op.refusals().stream())
                    .forEach(refusal -> assertThatThrownBy(() -> OpCheck.results(refusal.call(), device))
                            .isInstanceOf(IllegalArgumentException.class)
                            .hasMessageContaining(refusal.words()));
        }
    }

    @Test
    void everyPublicOpIsInTheTable() throws Exception {
        // These make tensors or pass them on, and compute nothing.
        Set<String> notOps = Set.of(
                "Device", "Scope", "Step", "Gradients", "Parameters", "Tensor.detach", "Sequences.map", "CustomOp");
        Set<String> ops = new TreeSet<>();
        try (Stream<Path> files = Files.list(Path.of("src/main/java/org/neuroengine/engine"))) {
            for (Path file : files.filter(f -> f.getFileName().toString().matches("\\w+\\.java"))
                    .toList()) {
                String name = file.getFileName().toString().replace(".java", "");
                Class<?> type = Class.forName("org.neuroengine.engine." + name);
                for (Method method : type.getDeclaredMethods()) {
                    if (Modifier.isPublic(type.getModifiers()) && computes(method) && !notOps.contains(name)) {
                        ops.add(name + "." + method.getName());
                    }
                }
            }
        }
        ops.removeAll(notOps);
        ops.remove("Sequences.frames");
        assertThat(ops().stream().map(op -> op.name().replaceFirst(" .*", ""))).containsAll(ops);
        assertThat(ops).contains("Tensor.matmul", "Recurrent.apply");
    }

    private static boolean computes(Method method) {
        Class<?> result = method.getReturnType();
        return Modifier.isPublic(method.getModifiers())
                && (result == Tensor.class
                        || result == Sequences.class
                        || result.getSimpleName().equals("Result"));
    }

    @Test
    void theChecksCatchWrongGradientsAndWrongValues() {
        Op.Sample halfTheGradient = inputs -> {
            Tensor x = inputs.create("x", Init.uniform(1), 5);
            return () -> List.of(x.multiply(x.detach()));
        };
        Op.Sample offOnTheCpu = inputs -> {
            Tensor x = inputs.create("x", Init.uniform(1), 5);
            return () -> List.of(x.multiply(x.device().name().equals("cpu") ? 1.001 : 1));
        };
        assertThat(OpCheck.gradientError(halfTheGradient)).isGreaterThan(0.1);
        try (Device cpu = Device.cpu(1)) {
            assertThat(OpCheck.parityError(offOnTheCpu, cpu)).isGreaterThan(OpCheck.PARITY_TOLERANCE);
        }
    }

    @ParameterizedTest
    @MethodSource("ops")
    void bfloat16StaysNearTheReferenceOnAnyNumberOfThreads(Op op) {
        try (Device one = bfloat16(1);
                Device many = bfloat16(6)) {
            for (Op.Sample sample : op.samples()) {
                assertThat(OpCheck.parityError(sample, one)).isLessThan(OpCheck.tolerance(Precision.BFLOAT16));
                assertThat(OpCheck.results(sample, many).toArray(double[][]::new))
                        .isDeepEqualTo(OpCheck.results(sample, one).toArray(double[][]::new));
            }
        }
    }

    @Test
    void bfloat16RoundsTheFactorsAndSumsInFloat32() {
        try (Device device = bfloat16(1);
                Scope scope = device.scope()) {
            assertThat(device.full(1.001, 3, 1001)
                            .matmul(device.full(1, 1001, 1))
                            .toFloats())
                    .containsOnly(1001);
        }
    }

    private static Device bfloat16(int threads) {
        try {
            return Device.cpu(threads, Precision.BFLOAT16);
        } catch (DeviceUnavailableException e) {
            return org.junit.jupiter.api.Assumptions.abort(e.getMessage());
        }
    }

    @Test
    void aCustomOpGetsItsOwnGradient() {
        CustomOp cube = new CustomOp() {
            @Override
            public Tensor forward(List<Tensor> inputs) {
                return inputs.get(0).square().multiply(inputs.get(0));
            }

            @Override
            public List<Tensor> backward(List<Tensor> inputs, Tensor output, Tensor gradient) {
                return List.of(gradient.multiply(inputs.get(0).square()).multiply(3));
            }
        };
        assertThat(OpCheck.gradientError(inputs -> {
                    Tensor x = inputs.create("x", Init.uniform(1), 5);
                    return () -> List.of(cube.apply(x).add(x));
                }))
                .isLessThan(OpCheck.GRADIENT_TOLERANCE);
    }

    @Test
    void theLogarithmIsRightOverTheWholeRangeAndAtItsEdges() {
        float[] x = new float[4096];
        Random random = new Random(0);
        IntStream.range(0, x.length)
                .forEach(i -> x[i] = (float) Math.exp(random.nextGaussian() * (i % 2 == 0 ? 20 : 0.1)));
        System.arraycopy(new float[] {0, -1, Float.NaN, Float.POSITIVE_INFINITY, Float.MIN_VALUE, 1}, 0, x, 30, 6);
        try (Device two = Device.cpu(2);
                Scope scope = two.scope()) {
            float[] y = two.tensor(x, x.length).log().toFloats();
            for (int i = 0; i < x.length; i++) {
                float exact = (float) Math.log(x[i]);
                assertThat(y[i]).isCloseTo(exact, within(Float.isFinite(exact) ? 3 * Math.ulp(exact) : 0));
            }
        }
    }
}
