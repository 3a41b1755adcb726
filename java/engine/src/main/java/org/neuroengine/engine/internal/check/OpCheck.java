package org.neuroengine.engine.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.DeviceUnavailableException;
import org.neuroengine.engine.GradientCheck;
import org.neuroengine.engine.Gradients;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Precision;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Step;
import org.neuroengine.engine.Tensor;
import org.neuroengine.engine.internal.backend.BackendProvider;
import org.neuroengine.engine.internal.check.Op.Sample;

/** Measures how far a sample of the op table is from right. Errors are shares of the largest expected value. */
public final class OpCheck {
    /** Float32 against float64. */
    public static final double PARITY_TOLERANCE = 1e-4;

    /** Products of bfloat16, which keeps 8 bits, against float64. */
    private static final double BFLOAT16_TOLERANCE = 5e-2;

    /** Products of TensorFloat-32, which keeps 11 bits. */
    private static final double TENSOR_FLOAT32_TOLERANCE = 1e-2;

    /** Finite differences against the backward pass, both in float64. */
    public static final double GRADIENT_TOLERANCE = 1e-5;

    private static final long SEED = 1;
    private static final int PROBES = 12;

    private OpCheck() {}

    /** The backward pass of the op's definition against finite differences. */
    public static double gradientError(Sample sample) {
        try (Device reference = Device.reference();
                Parameters inputs = new Parameters(reference, SEED)) {
            Supplier<List<Tensor>> call = sample.build(inputs);
            return GradientCheck.error(inputs, () -> loss(call.get()), PROBES);
        }
    }

    public static double tolerance(Precision precision) {
        return switch (precision) {
            case FLOAT32 -> PARITY_TOLERANCE;
            case BFLOAT16 -> BFLOAT16_TOLERANCE;
            case TENSOR_FLOAT32 -> TENSOR_FLOAT32_TOLERANCE;
        };
    }

    /** A device against the reference, forward and backward. */
    public static double parityError(Sample sample, Device device) {
        try (Device reference = Device.reference()) {
            return difference(sample, reference, device);
        }
    }

    /** Compares a device with the CPU on one sample of each op. */
    public static void requireAgreement(Device device, Precision precision) {
        try (Device cpu = Device.cpu(1)) {
            for (Op op : OpTable.all()) {
                requireAgreement(
                        cpu,
                        device,
                        precision,
                        op,
                        op.samples().get(op.samples().size() / 3));
            }
        }
    }

    /** The same on every sample of one op. */
    public static void requireAgreement(Device device, Precision precision, Op op) {
        try (Device cpu = Device.cpu(1)) {
            op.samples().forEach(sample -> requireAgreement(cpu, device, precision, op, sample));
        }
    }

    private static void requireAgreement(Device cpu, Device device, Precision precision, Op op, Sample sample) {
        double error = difference(sample, cpu, device);
        if (!(error < tolerance(precision))) {
            throw new DeviceUnavailableException(String.format(
                    Locale.ROOT,
                    "%s disagrees with the CPU on %s by %.2g, so it is not used",
                    device,
                    op.name(),
                    error));
        }
    }

    /** What is installed for a GPU, and what is missing. */
    public static List<String> installation(int index, Precision precision) {
        return BackendProvider.<Device, Precision>find()
                .map(provider -> provider.report(index, precision))
                .orElse(List.of(BackendProvider.ABSENT));
    }

    private static double difference(Sample sample, Device trusted, Device device) {
        List<double[]> expected = results(sample, trusted);
        List<double[]> actual = results(sample, device);
        return IntStream.range(0, expected.size())
                .mapToDouble(i -> distance(expected.get(i), actual.get(i)))
                .max()
                .orElseThrow();
    }

    /** The outputs without recording, then with it, then the gradient of every input and each running statistic. */
    public static List<double[]> results(Sample sample, Device device) {
        List<double[]> results = new ArrayList<>();
        try (Parameters inputs = new Parameters(device, SEED)) {
            Supplier<List<Tensor>> call = sample.build(inputs);
            try (Scope scope = device.scope()) {
                call.get().forEach(output -> results.add(output.toDoubles()));
            }
            try (Step step = device.step()) {
                List<Tensor> outputs = call.get();
                Gradients gradients = step.gradients(loss(outputs));
                outputs.forEach(output -> results.add(output.toDoubles()));
                inputs.named()
                        .values()
                        .forEach(
                                input -> results.add((gradients.has(input) ? gradients.of(input) : input).toDoubles()));
            }
        }
        return results;
    }

    /** Weighs each output differently, so that no mistake can hide in a symmetry. */
    private static Tensor loss(List<Tensor> outputs) {
        SplittableRandom random = new SplittableRandom(SEED);
        return outputs.stream()
                .map(output -> {
                    double[] weights = new double[output.shape().elements()];
                    Arrays.setAll(weights, i -> random.nextInt(-1023, 1024) / 1024.0);
                    return output.multiply(output.device()
                                    .tensor(weights, output.shape().toArray()))
                            .sum();
                })
                .reduce(Tensor::add)
                .orElseThrow();
    }

    private static double distance(double[] expected, double[] actual) {
        double scale = 1e-2;
        double worst = expected.length == actual.length ? 0 : Double.NaN;
        for (int i = 0; i < Math.min(expected.length, actual.length); i++) {
            scale = Math.max(scale, Math.abs(expected[i]));
            worst = Math.max(worst, Math.abs(expected[i] - actual[i]));
        }
        return worst / scale;
    }
}
