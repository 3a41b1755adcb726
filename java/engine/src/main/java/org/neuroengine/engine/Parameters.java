package org.neuroengine.engine;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;

/**
 * The named weights of a model, or of one part of it. They belong to no scope and live until this is closed. Threads
 * may share them as long as none changes them.
 */
public final class Parameters implements AutoCloseable {
    private final Device device;
    private final long seed;
    private final String prefix;
    private final Map<String, Tensor> all;

    /** A parameter's first values depend only on the seed and its name. */
    public Parameters(Device device, long seed) {
        this(device, seed, "", new LinkedHashMap<>());
    }

    private Parameters(Device device, long seed, String prefix, Map<String, Tensor> all) {
        this.device = device;
        this.seed = seed;
        this.prefix = prefix;
        this.all = all;
    }

    public Device device() {
        return device;
    }

    /** The part whose names start with {@code name} and a dot. */
    public Parameters child(String name) {
        return new Parameters(device, seed, prefix + name + ".", all);
    }

    public Tensor create(String name, Init init, int... sizes) {
        Shape shape = Shape.of(sizes);
        Random random = new Random(Seeds.derive(seed, prefix + name));
        float[] values = new float[shape.elements()];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) init.draw(random);
        }
        return create(name, new HostTensor(shape, values));
    }

    public Tensor create(String name, HostTensor values) {
        Tensor parameter = allocate(name, values.shape());
        device.backend.write(FloatBuffer.wrap(values.values()), parameter.storage(), 0);
        return parameter;
    }

    /** A value that is saved and loaded with the weights, and that no gradient reaches. */
    Tensor statistic(String name, double value, int size) {
        Tensor statistic = create(name, Init.constant(value), size);
        statistic.learned = false;
        statistic.trainable = false;
        return statistic;
    }

    Tensor zeros(String name, Shape shape) {
        Tensor parameter = allocate(name, shape);
        device.backend.fill(parameter.storage(), shape.elements(), 0);
        return parameter;
    }

    private Tensor allocate(String name, Shape shape) {
        Rule.require(!all.containsKey(prefix + name), "parameters: %s exists already", prefix + name);
        device.checkOpen();
        Tensor parameter = new Tensor(device, shape, device.pool.take(shape.elements()));
        parameter.trainable = true;
        all.put(prefix + name, parameter);
        return parameter;
    }

    /** This part's tensors in order of creation, by their names within it. */
    public Map<String, Tensor> named() {
        Map<String, Tensor> named = new LinkedHashMap<>();
        all.forEach((name, tensor) -> {
            if (name.startsWith(prefix)) {
                named.put(name.substring(prefix.length()), tensor);
            }
        });
        return Collections.unmodifiableMap(named);
    }

    /** The number of values. */
    public long count() {
        return named().values().stream()
                .mapToLong(tensor -> tensor.shape().elements())
                .sum();
    }

    /** Frozen parameters get no gradient and never change in training. Gradients still pass through their layers. */
    public void freeze() {
        named().values().forEach(tensor -> tensor.trainable = false);
    }

    public void unfreeze() {
        named().values().forEach(tensor -> tensor.trainable = tensor.learned);
    }

    /** Copies the values to the host. */
    public Map<String, HostTensor> save() {
        Map<String, HostTensor> values = new LinkedHashMap<>();
        named().forEach((name, tensor) -> values.put(name, new HostTensor(tensor.shape(), tensor.toFloats())));
        return values;
    }

    /** Replaces every value, or none if the names or shapes differ. */
    public void load(Map<String, HostTensor> values) {
        Map<String, Tensor> named = named();
        values.keySet().forEach(name -> Rule.require(named.containsKey(name), "load: there is no parameter %s", name));
        named.forEach((name, tensor) -> {
            Rule.require(values.containsKey(name), "load: there are no values for %s", name);
            Shape shape = requireNonNull(values.get(name)).shape();
            Rule.require(shape.equals(tensor.shape()), "load: %s must be %s, got %s", name, tensor.shape(), shape);
        });
        named.forEach((name, tensor) -> device.backend.write(
                FloatBuffer.wrap(requireNonNull(values.get(name)).values()), tensor.storage(), 0));
    }

    @Override
    public void close() {
        named().values().forEach(Tensor::release);
    }
}
