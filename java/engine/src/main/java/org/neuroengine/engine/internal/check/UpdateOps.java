package org.neuroengine.engine.internal.check;

import static org.neuroengine.engine.internal.check.OpTable.ANY;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.neuroengine.engine.Adam;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Gradients;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Step;
import org.neuroengine.engine.Tensor;
import org.neuroengine.engine.WeightAverage;
import org.neuroengine.engine.internal.check.Op.Sample;

/** The op table's row for what follows the gradients: clipping, the optimiser and the moving average. */
final class UpdateOps {
    private static final int UPDATES = 2;

    private UpdateOps() {}

    static List<Op> all() {
        return List.of(Op.of("Adam.update", Stream.of(updates(1e3, 1), updates(5, 17, 4097, 1), updates(1e3, 33, 15))));
    }

    /** Adam hardly feels a gradient's scale, so the clipped gradients are outputs too. */
    private static Sample updates(double maxNorm, int... sizes) {
        return inputs -> {
            Device device = inputs.device();
            Tensor scale = inputs.create("scale", ANY, 1);
            return () -> {
                List<Tensor> outputs = new ArrayList<>();
                try (Parameters weights = create(device, sizes);
                        Parameters averaged = create(device, sizes);
                        Adam adam = new Adam(weights, 0.1)) {
                    adam.setWeightDecay(0.2);
                    WeightAverage average = new WeightAverage(weights, averaged, 0.6);
                    for (int update = 0; update < UPDATES; update++) {
                        outputs.add(update(weights, adam, maxNorm));
                        average.update();
                    }
                    averaged.named().values().forEach(tensor -> outputs.add(tensor.detach()));
                }
                return outputs.stream().map(output -> output.multiply(scale)).toList();
            };
        };
    }

    private static Parameters create(Device device, int[] sizes) {
        Parameters parameters = new Parameters(device, 1);
        Init positive = random -> 0.5 + random.nextDouble();
        for (int i = 0; i < sizes.length; i++) {
            parameters.create("w" + i, positive, sizes[i]);
        }
        return parameters;
    }

    /** Returns the first tensor's clipped gradient. */
    private static Tensor update(Parameters weights, Adam adam, double maxNorm) {
        List<Tensor> all = List.copyOf(weights.named().values());
        try (Step step = weights.device().step()) {
            Gradients gradients =
                    step.gradients(Tensor.concat(0, all).square().sum()).clip(maxNorm);
            adam.update(gradients);
            return step.keep(gradients.of(all.get(0)));
        }
    }
}
