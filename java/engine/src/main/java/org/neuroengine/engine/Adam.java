package org.neuroengine.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.neuroengine.engine.internal.backend.AdamStep;
import org.neuroengine.engine.internal.backend.Update;

/** The optimiser of Kingma and Ba, with β = 0.9 and 0.999 and, unless it is set, ε = 1e-8. */
public final class Adam implements AutoCloseable {
    private static final double BETA_1 = 0.9;
    private static final double BETA_2 = 0.999;

    private final Parameters moments;
    private final List<Slot> slots = new ArrayList<>();
    private double rate;
    private double weightDecay;
    private Predicate<String> decays = name -> true;
    private double epsilon = 1e-8;
    private long updates;

    private record Slot(String name, Tensor weights, Tensor first, Tensor second) {}

    public Adam(Parameters parameters, double rate) {
        setRate(rate);
        moments = new Parameters(parameters.device(), 0);
        parameters
                .named()
                .forEach((name, weights) -> slots.add(new Slot(
                        name,
                        weights,
                        moments.zeros("first." + name, weights.shape()),
                        moments.zeros("second." + name, weights.shape()))));
    }

    public void setRate(double rate) {
        Rule.require(
                rate >= 0 && Double.isFinite(rate), "adam: the rate must be finite and not negative, got %s", rate);
        this.rate = rate;
    }

    /** Makes this AdamW: each update first shrinks the weights by the rate times {@code decay}. */
    public void setWeightDecay(double decay) {
        setWeightDecay(decay, name -> true);
    }

    /** The same for only the parameters whose names pass a test. */
    public void setWeightDecay(double decay, Predicate<String> names) {
        Rule.require(
                decay >= 0 && Double.isFinite(decay),
                "adam: the weight decay must be finite and not negative, got %s",
                decay);
        weightDecay = decay;
        decays = names;
    }

    /** What is added to the root of the second moment. Gradients far below it move the weights as plain momentum would. */
    public void setEpsilon(double epsilon) {
        Rule.require(epsilon > 0 && Double.isFinite(epsilon), "adam: ε must be finite and positive, got %s", epsilon);
        this.epsilon = epsilon;
    }

    /** Forgets the moments and the count of updates, as after unfreezing anything. */
    public void reset() {
        moments.named()
                .values()
                .forEach(moment ->
                        moment.backend().fill(moment.storage(), moment.shape().elements(), 0));
        updates = 0;
    }

    /** Changes the unfrozen parameters that have a gradient, in place. */
    public void update(Gradients gradients) {
        updates++;
        update(gradients, decays, weightDecay);
        update(gradients, decays.negate(), 0);
    }

    private void update(Gradients gradients, Predicate<String> names, double decay) {
        double stepSize = rate / (1 - StrictMath.pow(BETA_1, (double) updates));
        double rootScale = 1 / Math.sqrt(1 - StrictMath.pow(BETA_2, (double) updates));
        AdamStep step = new AdamStep(BETA_1, BETA_2, stepSize, rootScale, epsilon, 1 - rate * decay);
        List<Update> changed = new ArrayList<>();
        for (Slot slot : slots) {
            Tensor weights = slot.weights();
            if (weights.trainable && gradients.has(weights) && names.test(slot.name())) {
                changed.add(new Update(
                        weights.shape().elements(),
                        gradients.of(weights).storage(),
                        slot.first().storage(),
                        slot.second().storage(),
                        weights.storage()));
            }
        }
        if (!changed.isEmpty()) {
            moments.device().backend.adam(step, changed);
        }
    }

    public long updates() {
        return updates;
    }

    /** The moments. With {@link #updates} they are all that {@link #load} needs to continue. */
    public Map<String, HostTensor> save() {
        return moments.save();
    }

    public void load(Map<String, HostTensor> saved, long updatesSoFar) {
        Rule.require(updatesSoFar >= 0, "adam: updates cannot be negative, got %d", updatesSoFar);
        moments.load(saved);
        updates = updatesSoFar;
    }

    @Override
    public void close() {
        moments.close();
    }
}
