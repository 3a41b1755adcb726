package org.neuroengine.speech.internal.study;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.support.settings.Require;

/** A setting to search over: some {@code choices}, or numbers from {@code low} to {@code high}, on a grid or evenly in their logarithm. A point holds a choice's position. */
public record Dimension(
        List<String> choices,
        @Nullable Double low,
        @Nullable Double high,
        @Nullable Double step,
        @Nullable Boolean log) {
    public Dimension {
        boolean range = low != null
                && high != null
                && low < high
                && (step == null || step > 0)
                && (!Boolean.TRUE.equals(log) || (low > 0 && step == null));
        if (choices.isEmpty() == !range) {
            throw new IllegalArgumentException(
                    "each setting needs choices, or a low below a high with a step or log: true");
        }
    }

    boolean hasChoices() {
        return !choices.isEmpty();
    }

    /** The ends of the range in the space that is sampled: logarithms, or a grid widened by half a step. */
    double from() {
        return inward(requireNonNull(low)) - halfStep();
    }

    double to() {
        return inward(requireNonNull(high)) + halfStep();
    }

    double halfStep() {
        return step == null ? 0 : step / 2;
    }

    double inward(double value) {
        return Boolean.TRUE.equals(log) ? Math.log(value) : value;
    }

    /** The value that a sampled number stands for. */
    double outward(double sampled) {
        double least = requireNonNull(low);
        double most = step == null
                ? requireNonNull(high)
                : least + Math.floor((requireNonNull(high) - least) / step + 1e-9) * step;
        double value = Boolean.TRUE.equals(log)
                ? Math.exp(sampled)
                : step == null ? sampled : least + Math.rint((sampled - least) / step) * step;
        return BigDecimal.valueOf(Math.max(least, Math.min(most, value)))
                .round(new MathContext(8))
                .doubleValue();
    }

    /** Where a value lies between 0 and 1, in the space that is sampled. */
    double fraction(double value) {
        return hasChoices() ? (value + 0.5) / choices.size() : (inward(value) - from()) / (to() - from());
    }

    double draw(Random random) {
        return hasChoices() ? random.nextInt(choices.size()) : outward(from() + random.nextDouble() * (to() - from()));
    }

    /** As a recipe takes it. */
    public String text(double value) {
        return hasChoices() ? choices.get((int) value) : Require.plain(value);
    }
}
