package org.neuroengine.speech.internal.training;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.neuroengine.engine.Adam;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Gradients;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.OutOfDeviceMemoryException;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Seeds;
import org.neuroengine.engine.Step;
import org.neuroengine.engine.Tensor;
import org.neuroengine.engine.WeightAverage;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.store.Archive;

/** A network with its optimiser and its moving average: what changes in a training step. */
public final class Learner<E, N extends Network<E>> implements AutoCloseable {
    private final Recipe.Training settings;
    private final Context context;
    private final N network;
    private final N averaged;
    private final Adam adam;
    private final WeightAverage average;
    private int microBatch;

    /** {@code architecture} builds the network in the parameters that it is given. */
    public Learner(Function<Parameters, N> architecture, Recipe.Training settings, Context context) {
        this.settings = settings;
        this.context = context;
        network = architecture.apply(new Parameters(context.device(), settings.seed()));
        averaged = architecture.apply(new Parameters(context.device(), settings.seed()));
        adam = new Adam(network.parameters(), settings.learningRate());
        average = new WeightAverage(network.parameters(), averaged.parameters(), settings.averageDecay());
        microBatch = settings.batchSize();
    }

    /** The network to test and to keep. */
    public N averaged() {
        return averaged;
    }

    /** Learns from a batch and returns its losses. If the loss is not finite, nothing changes. */
    public Map<String, Double> step(List<E> batch) {
        while (true) {
            try {
                return attempt(batch);
            } catch (OutOfDeviceMemoryException e) {
                int size = Math.min(microBatch, batch.size());
                if (size == 1) {
                    throw e;
                }
                microBatch = (size + 1) / 2;
                context.notice("Memory is short, so batches run in parts of %d. The gradient is the same.", microBatch);
            }
        }
    }

    private Map<String, Double> attempt(List<E> batch) {
        Device device = context.device();
        long seed = Seeds.derive(Seeds.derive(settings.seed(), "dropout"), adam.updates());
        try (Scope update = device.scope()) {
            Gradients gradients = new Gradients(update);
            Map<String, Tensor> losses = new LinkedHashMap<>();
            for (int from = 0; from < batch.size(); from += microBatch) {
                Map<String, Tensor> kept = new LinkedHashMap<>();
                try (Step step = device.step()) {
                    Map<String, Tensor> part = network.losses(
                            new Batch<>(batch, from, Math.min(batch.size(), from + microBatch), seed, true));
                    gradients.add(step.gradients(requireNonNull(part.get(Network.LOSS))));
                    part.forEach((name, value) -> kept.put(name, step.keep(value)));
                }
                kept.forEach((name, value) -> losses.merge(name, value, Tensor::add));
            }
            Map<String, Double> values = download(losses);
            if (values.values().stream().allMatch(Double::isFinite)) {
                adam.update(settings.clipNorm() > 0 ? gradients.clip(settings.clipNorm()) : gradients);
                average.update();
            }
            return values;
        }
    }

    /** In one copy from the device. */
    public static Map<String, Double> download(Map<String, Tensor> scalars) {
        double[] values = Tensor.concat(
                        0,
                        scalars.values().stream().map(value -> value.reshape(1)).toList())
                .toDoubles();
        Map<String, Double> named = new LinkedHashMap<>();
        scalars.keySet().forEach(name -> named.put(name, values[named.size()]));
        return named;
    }

    long updates() {
        return adam.updates();
    }

    int microBatch() {
        return microBatch;
    }

    void setMicroBatch(int size) {
        microBatch = size;
    }

    Map<String, HostTensor> save() {
        Map<String, HostTensor> state = new LinkedHashMap<>();
        network.parameters().save().forEach((name, values) -> state.put("weights." + name, values));
        averaged.parameters().save().forEach((name, values) -> state.put("average." + name, values));
        adam.save().forEach((name, values) -> state.put("adam." + name, values));
        return state;
    }

    void load(Map<String, HostTensor> state, long updates) {
        network.parameters().load(Archive.under("weights.", state));
        averaged.parameters().load(Archive.under("average.", state));
        adam.load(Archive.under("adam.", state), updates);
    }

    @Override
    public void close() {
        network.parameters().close();
        averaged.parameters().close();
        adam.close();
    }
}
