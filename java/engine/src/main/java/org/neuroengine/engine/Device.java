package org.neuroengine.engine;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.Assembly;
import org.neuroengine.engine.internal.backend.Backend;
import org.neuroengine.engine.internal.backend.BackendProvider;
import org.neuroengine.engine.internal.backend.HostSeries;
import org.neuroengine.engine.internal.backend.Workspace;
import org.neuroengine.engine.internal.cpu.CpuBackend;
import org.neuroengine.engine.internal.reference.ReferenceBackend;

/** Where tensors live and are computed. Many threads may use one device, each in its own scopes. */
public final class Device implements AutoCloseable {
    final Backend backend;
    final Pool pool;
    final ThreadLocal<@Nullable Scope> innermost = new ThreadLocal<>();
    private volatile boolean closed;

    Device(Backend backend) {
        this.backend = backend;
        pool = new Pool(backend);
    }

    /** Float32 on all cores. Where the native kernels are not built, it is fast only if the JVM has {@code --add-modules jdk.incubator.vector}. */
    public static Device cpu() {
        return cpu(Runtime.getRuntime().availableProcessors());
    }

    public static Device cpu(int threads) {
        return cpu(threads, Precision.FLOAT32);
    }

    /** @throws DeviceUnavailableException if the precision cannot run here; TensorFloat-32 never can */
    public static Device cpu(int threads, Precision precision) {
        Rule.require(threads >= 1 && threads <= 1024, "cpu: threads must be from 1 to 1024, got %d", threads);
        if (precision == Precision.TENSOR_FLOAT32) {
            throw new DeviceUnavailableException("only a GPU has it");
        }
        try {
            return new Device(new CpuBackend(threads, precision == Precision.BFLOAT16));
        } catch (UnsupportedOperationException e) {
            throw new DeviceUnavailableException(String.valueOf(e.getMessage()));
        }
    }

    /**
     * A visible NVIDIA GPU, counting from 0, once it has given the CPU's results on a few ops. This needs the artifact
     * {@code neuroengine-cuda}.
     *
     * @throws DeviceUnavailableException if there is no driver, library or GPU, or if the results differ
     */
    public static Device cuda(int index, Precision precision) {
        BackendProvider<Device, Precision> provider = BackendProvider.<Device, Precision>find()
                .orElseThrow(() -> new DeviceUnavailableException(BackendProvider.ABSENT));
        Device device = new Device(provider.open(index, precision));
        try {
            provider.check(device, precision);
            return device;
        } catch (RuntimeException e) {
            device.close();
            throw e instanceof DeviceUnavailableException
                    ? e
                    : new DeviceUnavailableException("the GPU failed its first check: " + e.getMessage());
        }
    }

    /** Slow float64 loops, for checking gradients and other devices. */
    public static Device reference() {
        return new Device(new ReferenceBackend());
    }

    /** Opens a scope on this thread. Nothing computed in it has a gradient, even inside a step. */
    public Scope scope() {
        checkOpen();
        return new Scope(this);
    }

    /** Opens a scope on this thread that records what is computed, so that it can give gradients. */
    public Step step() {
        checkOpen();
        return new Step(this);
    }

    /** Copies row-major values to a tensor in the current scope. */
    public Tensor tensor(float[] values, int... shape) {
        Tensor tensor = sized(values.length, shape);
        backend.write(FloatBuffer.wrap(values), tensor.storage(), 0);
        return tensor;
    }

    public Tensor tensor(double[] values, int... shape) {
        Tensor tensor = sized(values.length, shape);
        backend.writeDoubles(values, tensor.storage());
        return tensor;
    }

    private Tensor sized(int count, int[] sizes) {
        Shape shape = Shape.of(sizes);
        Rule.require(count == shape.elements(), "tensor: %d values do not fill %s", count, shape);
        return empty(shape);
    }

    public Tensor full(double value, int... shape) {
        return full(value, Shape.of(shape));
    }

    Tensor full(double value, Shape shape) {
        Tensor tensor = empty(shape);
        backend.fill(tensor.storage(), shape.elements(), value);
        return tensor;
    }

    /** Copies the remaining values of each buffer, as [frames, width], to one batch in the current scope. */
    public Sequences sequences(List<FloatBuffer> items, int width) {
        return sequences(series(items, width), Noise.NONE);
    }

    /** Lays series of one width end to end as a batch in the current scope. Noise needs a seed for each series. */
    public Sequences sequences(List<? extends Series> series, Noise noise, long... seeds) {
        Rule.require(!series.isEmpty(), "sequences: there must be at least one");
        Rule.require(
                noise.isNone() || seeds.length == series.size(),
                "sequences: noise needs %d seeds, got %d",
                series.size(),
                seeds.length);
        int width = series.get(0).width();
        int[] lengths = new int[series.size()];
        int frames = 0;
        for (int i = 0; i < lengths.length; i++) {
            Series one = series.get(i);
            Rule.require(one.width() == width, "sequences: widths must agree, got %d and %d", width, one.width());
            lengths[i] = one.length();
            frames = Math.addExact(frames, lengths[i]);
        }
        Sequences batch = new Sequences(empty(Shape.of(frames, width)), lengths);
        backend.assemble(
                new Assembly(onHost(series), noise.levels(), seeds),
                batch.frames().storage());
        return batch;
    }

    /** As {@link #expect}, for the buffers of a coming call of {@link #sequences(List, int)}. */
    public void prefetch(List<FloatBuffer> items) {
        expect(series(items, 1));
    }

    /**
     * Starts to copy series that coming batches will take, in place of any that were expected before. They must not
     * change until then. On a GPU, a call between a step's gradients and reading its loss hides the copy. The CPU
     * ignores it.
     */
    public void expect(List<? extends Series> series) {
        checkOpen();
        backend.expect(onHost(series));
    }

    /**
     * Copies series to a GPU once, so that batches of them are assembled there. They must not change until the result
     * is closed. It is empty on the CPU, and if they would take more than half of the GPU's free memory.
     */
    public Optional<Residence> keep(List<? extends Series> series) {
        checkOpen();
        return backend.keep(onHost(series)).map(release -> release::run);
    }

    private static List<HostSeries> onHost(List<? extends Series> series) {
        List<HostSeries> all = new ArrayList<>();
        for (Series one : series) {
            Object key = one instanceof BufferedSeries buffered ? buffered.frames() : one;
            all.add(new HostSeries(key, one.length(), one.width(), one::frames));
        }
        return all;
    }

    private static List<Series> series(List<FloatBuffer> items, int width) {
        return items.stream().map(item -> Series.of(item, width)).toList();
    }

    public MemoryUse memory() {
        return pool.use();
    }

    /** {@code cpu}, {@code cuda} or {@code reference}. */
    public String name() {
        return backend.name();
    }

    /** The hardware and the kernels in use, for people to read. */
    @Override
    public String toString() {
        return backend.description();
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            pool.close();
            backend.close();
        }
    }

    void checkOpen() {
        if (closed) {
            throw new IllegalStateException("the device is closed");
        }
    }

    Scope current() {
        Scope scope = innermost.get();
        if (scope == null) {
            throw new IllegalStateException("no scope is open on this thread: use try (Scope scope = device.scope())");
        }
        return scope;
    }

    /** A tensor of garbage in the current scope. */
    Tensor empty(Shape shape) {
        checkOpen();
        Scope scope = current();
        return scope.own(new Tensor(this, shape, pool.take(shape.elements())));
    }

    /** Whether the current scope is a step that follows this tensor. */
    boolean tracks(Tensor tensor) {
        return current() instanceof Step step && step.tracks(tensor);
    }

    /** Notes an op's backward pass, if a gradient could be asked of any of its inputs. */
    void record(List<Tensor> inputs, List<Tensor> outputs, Consumer<Flow> backward) {
        if (current() instanceof Step step) {
            step.record(inputs, outputs, backward);
        }
    }

    /** Runs a fused forward pass. Its workspace lasts for the backward pass if there can be one, else for the call. */
    <T> T withWorkspace(List<Tensor> inputs, Function<Workspace, T> forward) {
        Workspace workspace = elements -> empty(Shape.of(elements)).storage();
        if (inputs.stream().anyMatch(this::tracks)) {
            return forward.apply(workspace);
        }
        try (Scope call = scope()) {
            return forward.apply(workspace);
        }
    }
}
