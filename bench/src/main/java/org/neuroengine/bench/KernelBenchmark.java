package org.neuroengine.bench;

import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Precision;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Step;
import org.neuroengine.engine.Tensor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** A kernel on random inputs. {@code train} minus {@code forward} is its backward pass. */
@State(org.openjdk.jmh.annotations.Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
        value = 1,
        jvmArgsPrepend = {"--add-modules=jdk.incubator.vector", "-Xmx2g"})
public abstract class KernelBenchmark {
    static final Init NOISE = Init.uniform(1);

    @Param("cpu")
    public String device;

    @Param("FLOAT32")
    public Precision precision;

    private Device open;
    private Supplier<Tensor> kernel;

    /** Creates the inputs and returns the call on them. */
    abstract Supplier<Tensor> build(Parameters inputs);

    static Sequences batch(Parameters inputs, int count, int length, int width) {
        return new Sequences(
                inputs.child("batch").create("frames" + width, NOISE, count * length, width),
                IntStream.generate(() -> length).limit(count).toArray());
    }

    @Setup
    public void setUp() {
        open = device.equals("cuda")
                ? Device.cuda(0, precision)
                : Device.cpu(Runtime.getRuntime().availableProcessors(), precision);
        kernel = build(new Parameters(open, 0));
    }

    @TearDown
    public void tearDown() {
        open.close();
    }

    /** Reading a value waits for the device. */
    @Benchmark
    public double forward() {
        try (Scope scope = open.scope()) {
            return first(kernel.get());
        }
    }

    final double forwardAndBackward() {
        try (Step step = open.step()) {
            Tensor loss = kernel.get().sum();
            step.gradients(loss);
            return loss.item();
        }
    }

    private static double first(Tensor tensor) {
        return tensor.reshape(tensor.shape().elements()).slice(0, 0, 1).item();
    }

    /** A kernel that has a backward pass of its own. */
    public abstract static class Trained extends KernelBenchmark {
        @Benchmark
        public double train() {
            return forwardAndBackward();
        }
    }
}
