package org.neuroengine.engine;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Compares the gradients of a loss with central finite differences. Run it on {@link Device#reference()}. */
public final class GradientCheck {
    private static final double NUDGE = 1e-6;

    private GradientCheck() {}

    /**
     * The worst disagreement, as a share of the largest gradient of the same parameter. Below 1e-5 is right. A
     * parameter that gets no gradient is an {@link IllegalArgumentException}.
     *
     * @param loss a function of the parameters that gives the same value every time
     * @param probes the most values to try in each parameter, evenly spread
     */
    public static double error(Parameters parameters, Supplier<Tensor> loss, int probes) {
        Device device = parameters.device();
        Map<Tensor, double[]> analytic = new LinkedHashMap<>();
        try (Step step = device.step()) {
            Gradients gradients = step.gradients(loss.get());
            parameters.named().forEach((name, tensor) -> {
                if (tensor.trainable) {
                    Rule.require(gradients.has(tensor), "gradient check: %s gets no gradient", name);
                    analytic.put(tensor, gradients.of(tensor).toDoubles());
                }
            });
        }
        double worst = 0;
        for (Map.Entry<Tensor, double[]> entry : analytic.entrySet()) {
            double[] gradient = entry.getValue();
            double scale =
                    Math.max(1e-2, Arrays.stream(gradient).map(Math::abs).max().orElseThrow());
            int count = Math.min(probes, gradient.length);
            for (int probe = 0; probe < count; probe++) {
                int i = (int) (probe * (gradient.length - 1L) / Math.max(1, count - 1));
                double slope = (nudged(entry.getKey(), i, NUDGE, loss) - nudged(entry.getKey(), i, -NUDGE, loss))
                        / (2 * NUDGE);
                worst = Math.max(worst, Math.abs(slope - gradient[i]) / scale);
            }
        }
        return worst;
    }

    private static double nudged(Tensor parameter, int index, double nudge, Supplier<Tensor> loss) {
        double[] original = parameter.toDoubles();
        double[] changed = original.clone();
        changed[index] += nudge;
        parameter.backend().writeDoubles(changed, parameter.storage());
        try (Scope scope = parameter.device().scope()) {
            return loss.get().item();
        } finally {
            parameter.backend().writeDoubles(original, parameter.storage());
        }
    }
}
