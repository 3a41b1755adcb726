package org.neuroengine.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.neuroengine.engine.internal.backend.Update;

/** Keeps one model's parameters at the exponential moving average of another's. */
public final class WeightAverage {
    private final List<Tensor> sources;
    private final List<Tensor> averages;
    private final double decay;
    private final Device device;

    /** The average starts as a copy of the source. With a decay of 0 it is the source. */
    public WeightAverage(Parameters source, Parameters average, double decay) {
        Rule.require(decay >= 0 && decay < 1, "average: the decay must be at least 0 and below 1, got %s", decay);
        average.load(source.save());
        Map<String, Tensor> named = average.named();
        sources = List.copyOf(source.named().values());
        averages = source.named().keySet().stream()
                .map(name -> requireNonNull(named.get(name)))
                .toList();
        this.decay = decay;
        device = average.device();
    }

    /** One step of the plain average, in which the first weights count for {@code decay} to the power of the steps. */
    public void update() {
        blend(decay);
    }

    /**
     * One step of the debiased average, which holds nothing of the weights from before the first update. Only so is the
     * average of a short run a trained model.
     *
     * @param updates how many the source has had, counting the one just made
     */
    public void update(long updates) {
        Rule.require(updates >= 1, "average: updates are counted from 1, got %d", updates);
        blend(decay * (1 - StrictMath.pow(decay, updates - 1.0)) / (1 - StrictMath.pow(decay, (double) updates)));
    }

    private void blend(double kept) {
        List<Update> pairs = new ArrayList<>();
        for (int i = 0; i < sources.size(); i++) {
            Tensor average = averages.get(i);
            pairs.add(new Update(average.shape().elements(), average.beside(sources.get(i)), average.storage()));
        }
        device.backend.blend(kept, pairs);
    }
}
