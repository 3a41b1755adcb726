package org.neuroengine.speech.internal.training;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Adam;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Gradients;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.OutOfDeviceMemoryException;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Residence;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Seeds;
import org.neuroengine.engine.Series;
import org.neuroengine.engine.Step;
import org.neuroengine.engine.Tensor;
import org.neuroengine.engine.WeightAverage;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.store.Archive;
import org.neuroengine.speech.internal.support.work.Context;

/** A network with its optimiser and its moving average: what changes in a training step. */
public final class Learner<E extends Example, N extends Network<E>> implements AutoCloseable {
    private final Recipe recipe;
    private final Context context;
    private final N network;
    private final N averaged;
    private final Adam adam;
    private final @Nullable WeightAverage average;
    private @Nullable Residence resident;
    private long updates;
    private int microBatch;

    /** What a checkpoint holds beside the tensors. */
    record Counts(long updates, long phaseUpdates, int microBatch) {}

    /** {@code architecture} builds the network in the parameters that it is given. */
    public Learner(Function<Parameters, N> architecture, Recipe recipe, Context context) {
        this.recipe = recipe;
        this.context = context;
        Recipe.Training settings = recipe.training();
        network = architecture.apply(new Parameters(context.device(), settings.seed()));
        averaged = settings.averageDecay() == 0
                ? network
                : architecture.apply(new Parameters(context.device(), settings.seed()));
        average = settings.averageDecay() == 0
                ? null
                : new WeightAverage(network.parameters(), averaged.parameters(), settings.averageDecay());
        adam = new Adam(network.parameters(), settings.learningRate());
        adam.setEpsilon(settings.epsilon());
        adam.setWeightDecay(settings.weightDecay(), name -> settings.decayAll() || !isDayOrBias(name));
        microBatch = settings.batchSize();
    }

    private static boolean isDayOrBias(String name) {
        return name.startsWith("day.") || name.endsWith(".bias");
    }

    /** The network to test and to keep. */
    public N averaged() {
        return averaged;
    }

    /** Keeps the examples on a GPU if they fit, so that no step has to send them. */
    public void keepOnDevice(List<E> examples) {
        resident = context.device().keep(series(examples)).orElse(null);
    }

    private List<Series> series(List<E> examples) {
        List<Series> series = new ArrayList<>();
        examples.forEach(example -> series.addAll(example.series()));
        return series;
    }

    /** False if the device was not keeping them. */
    private boolean dropExamples() {
        if (resident == null) {
            return false;
        }
        resident.close();
        resident = null;
        return true;
    }

    /** Whether any weights are a participant's own. */
    boolean hasPrivateParts() {
        return Intake.PRIVATE.stream()
                .anyMatch(part -> network.parameters().child(part).count() > 0);
    }

    /** Sets the rate for the next update of a phase that has {@code total}, and whether it trains only a participant's own parts. */
    void schedule(long update, long total, boolean privateOnly) {
        if (update == 0) {
            adam.reset();
        }
        adam.setRate(recipe.training().rateAt(update, total));
        if (privateOnly) {
            network.parameters().freeze();
            Intake.PRIVATE.forEach(part -> network.parameters().child(part).unfreeze());
        } else {
            network.parameters().unfreeze();
        }
    }

    /** Learns from a batch and returns its losses, while the next is sent to the device. If the loss is not finite, no weight changes. */
    public Map<String, Double> step(List<E> batch, List<E> next) {
        while (true) {
            try {
                return attempt(batch, next);
            } catch (OutOfDeviceMemoryException e) {
                if (dropExamples()) {
                    context.notice("Memory is short, so the features are sent batch by batch.");
                    continue;
                }
                int size = Math.min(microBatch, batch.size());
                if (size == 1 || network.needsWholeBatches()) {
                    throw e;
                }
                microBatch = (size + 1) / 2;
                context.notice("Memory is short, so batches run in parts of %d. The gradient is the same.", microBatch);
            }
        }
    }

    private Map<String, Double> attempt(List<E> batch, List<E> next) {
        Device device = context.device();
        Recipe.Training settings = recipe.training();
        long seed = Seeds.derive(Seeds.derive(settings.seed(), "dropout"), updates);
        try (Scope update = device.scope()) {
            Gradients gradients = new Gradients(update);
            Map<String, Tensor> losses = new LinkedHashMap<>();
            for (int from = 0; from < batch.size(); from += microBatch) {
                Map<String, Tensor> kept = new LinkedHashMap<>();
                try (Step step = device.step()) {
                    Map<String, Tensor> part = network.losses(Batch.forTraining(
                            batch, from, Math.min(batch.size(), from + microBatch), seed, recipe.augmentation()));
                    gradients.add(step.gradients(requireNonNull(part.get(Network.LOSS))));
                    part.forEach((name, value) -> kept.put(name, step.keep(value)));
                }
                kept.forEach((name, value) -> losses.merge(name, value, Tensor::add));
            }
            if (settings.clipNorm() > 0) {
                gradients.clip(settings.clipNorm());
            }
            if (settings.l2() > 0) {
                addPenalty(gradients, settings.l2());
            }
            device.expect(series(next.subList(0, Math.min(next.size(), microBatch))));
            Map<String, Double> values = download(losses);
            if (values.values().stream().allMatch(Double::isFinite)) {
                adam.update(gradients);
                updates++;
                if (average != null) {
                    average.update(updates);
                }
            }
            return values;
        }
    }

    /** Adds each weight times {@code l2} to its gradient, a tensor at a time so that little memory is needed. */
    private void addPenalty(Gradients gradients, double l2) {
        for (Tensor weights : network.parameters().named().values()) {
            if (gradients.has(weights)) {
                try (Step step = context.device().step()) {
                    gradients.add(step.gradients(
                            weights.multiply(weights.detach()).sum().multiply(l2)));
                }
            }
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

    Counts counts() {
        return new Counts(updates, adam.updates(), microBatch);
    }

    Map<String, HostTensor> save() {
        Map<String, HostTensor> state = new LinkedHashMap<>(
                Archive.prefixed("weights.", network.parameters().save()));
        if (average != null) {
            state.putAll(Archive.prefixed("average.", averaged.parameters().save()));
        }
        state.putAll(Archive.prefixed("adam.", adam.save()));
        return state;
    }

    /** Into a learner that has not yet learnt. {@code biased} says that the stored average still holds the first weights. */
    void load(Map<String, HostTensor> state, Counts counts, boolean biased) {
        Map<String, HostTensor> stored = Archive.under(average == null ? "weights." : "average.", state);
        if (biased && average != null) {
            removeFirstWeights(stored, counts.updates());
        }
        network.parameters().load(Archive.under("weights.", state));
        averaged.parameters().load(stored);
        adam.load(Archive.under("adam.", state), counts.phaseUpdates());
        updates = counts.updates();
        microBatch = counts.microBatch();
    }

    /** The first weights follow from the seed, so the averaged network holds them now. */
    private void removeFirstWeights(Map<String, HostTensor> biased, long count) {
        double share = StrictMath.pow(recipe.training().averageDecay(), (double) count);
        Map<String, HostTensor> first = averaged.parameters().save();
        for (Map.Entry<String, HostTensor> tensor : biased.entrySet()) {
            HostTensor start = first.get(tensor.getKey());
            if (start == null || !start.shape().equals(tensor.getValue().shape())) {
                continue; // loading refuses it by name
            }
            float[] values = tensor.getValue().values();
            for (int i = 0; i < values.length; i++) {
                values[i] = (float) ((values[i] - share * start.values()[i]) / (1 - share));
            }
        }
    }

    @Override
    public void close() {
        dropExamples();
        network.parameters().close();
        averaged.parameters().close();
        adam.close();
    }
}
