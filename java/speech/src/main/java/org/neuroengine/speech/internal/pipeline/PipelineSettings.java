package org.neuroengine.speech.internal.pipeline;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.support.settings.Require;

/** A recipe's pipeline section. What is null is as the named pipeline's paper has it; {@code steps}, if there are any, replace its own. */
public record PipelineSettings(
        String name,
        List<String> channels,
        List<String> exclude,
        List<String> keep,
        @Nullable String grid,
        boolean lowDensity,
        @Nullable String reference,
        @Nullable String band,
        @Nullable Double cycles,
        @Nullable Double mains,
        @Nullable Double featureRate,
        @Nullable String features,
        List<Stage> steps) {
    /** A Gaussian whose full width at half its height is four cycles. */
    private static final double GABOR_CYCLES = 4 / Math.sqrt(8 * Math.log(2));

    public PipelineSettings {
        Require.oneOf("name", name, "makin", "yuan", "berezutskaya", "causal", "none");
        channels = Require.items(channels);
        exclude = Require.items(exclude);
        keep = Require.items(keep);
        grid = grid == null ? null : Grid.parse(grid).toString();
        Require.oneOf("reference", requireNonNullElse(reference, "average"), "average", "bipolar");
        Require.within("cycles", requireNonNullElse(cycles, 1.0), 1, 20);
        Require.within("mains", requireNonNullElse(mains, 50.0), 10, 1000);
        Require.within("feature_rate", requireNonNullElse(featureRate, 0.0), 0, 1e5);
        if (band != null) {
            if (!band.matches("\\d{1,5}[-–]\\d{1,5}")) {
                throw new IllegalArgumentException("band must be two frequencies, such as 70-170, got " + band);
            }
            Stage.requireBand(edge(band, 0), edge(band, 1));
        }
        if (steps.stream().limit(Math.max(0, steps.size() - 1)).anyMatch(Stage.ZScore.class::isInstance)) {
            throw new IllegalArgumentException("steps can have z-score only at their end");
        }
    }

    private static double edge(String band, int index) {
        return Double.parseDouble(band.split("[-–]", -1)[index]);
    }

    /** That of the country where the pipeline's paper was recorded. */
    double usualMains() {
        return name.equals("berezutskaya") ? 50 : 60;
    }

    List<Stage> stages(double mainsHz) {
        if (!steps.isEmpty()) {
            return steps;
        }
        Stage notch = new Stage.Notch(mainsHz);
        Stage pairs = new Stage.Reference(requireNonNullElse(reference, "bipolar"));
        Stage average = new Stage.Reference(requireNonNullElse(reference, "average"));
        String edges =
                requireNonNullElse(band, name.equals("yuan") ? "70-200" : name.equals("causal") ? "70-150" : "70-170");
        double low = edge(edges, 0);
        double high = edge(edges, 1);
        double rate = requireNonNullElse(featureRate, name.equals("makin") || name.equals("none") ? 0.0 : 100.0);
        List<Stage> slower = rate == 0 ? List.of() : List.of(new Stage.Resample(rate));
        List<List<Stage>> parts = switch (name) {
            case "makin" ->
                List.of(
                        List.of(new Stage.Resample(400), pairs, new Stage.HighGamma(2)),
                        slower,
                        List.of(new Stage.SlidingScore(30)));
            case "yuan" ->
                List.of(
                        "bipolar".equals(reference)
                                ? List.of(pairs, notch, new Stage.Envelope(low, high))
                                : List.of(notch, new Stage.Envelope(low, high), average),
                        slower,
                        List.of(new Stage.ZScore(rate == 0 ? "training" : "recording")));
            case "berezutskaya" ->
                List.of(
                        List.of(
                                new Stage.Resample(1000),
                                notch,
                                average,
                                new Stage.Gabor(low, high, requireNonNullElse(cycles, GABOR_CYCLES)),
                                new Stage.Log()),
                        slower,
                        List.of(new Stage.ZScore("rest")));
            case "causal" ->
                List.of(List.of(
                        average,
                        new Stage.Power(low, high, mainsHz, rate == 0 ? 100 : rate),
                        new Stage.RunningScore(30)));
            default -> List.of(slower, List.of(new Stage.ZScore("training")));
        };
        return parts.stream().flatMap(List::stream).toList();
    }
}
