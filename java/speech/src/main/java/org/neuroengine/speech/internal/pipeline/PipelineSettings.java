package org.neuroengine.speech.internal.pipeline;

import static java.util.Objects.requireNonNullElse;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.support.settings.Reads;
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
        @Nullable String zScore,
        @Nullable String features,
        List<Stage> steps) {
    /** The input's rate moves a band's edge at most, and adds no step. */
    private static final double ANY_RATE = 1000;

    public PipelineSettings {
        Require.oneOf("name", name, NamedPipeline.NAMES.toArray(String[]::new));
        channels = Require.items(channels);
        exclude = Require.items(exclude);
        keep = Require.items(keep);
        grid = grid == null ? null : Grid.parse(grid).toString();
        Require.oneOf("reference", requireNonNullElse(reference, "average"), "average", "bipolar");
        Require.within("cycles", requireNonNullElse(cycles, 1.0), 1, 20);
        Require.within("mains", requireNonNullElse(mains, 50.0), 10, 1000);
        Require.within("feature_rate", requireNonNullElse(featureRate, 0.0), 0, 1e5);
        Require.oneOf("z_score", requireNonNullElse(zScore, "training"), "training", "rest", "recording", "block");
        if (band != null) {
            Band.parse(band);
        }
        Stage.requireOrder(steps);
    }

    public static List<String> names() {
        return NamedPipeline.NAMES;
    }

    /** That of the country where the pipeline's paper was recorded. */
    double usualMains() {
        return name.equals("berezutskaya") ? 50 : 60;
    }

    /** For a signal at {@code inputRate} Hz. */
    List<Stage> stages(double mainsHz, double inputRate) {
        return steps.isEmpty() ? new NamedPipeline(this, mainsHz, inputRate).steps() : steps;
    }

    /** Which of these settings have a say. */
    public Reads reads() {
        if (features != null) {
            return new Reads("the run in pipeline.features brings its own pipeline").add("pipeline.features");
        }
        Reads reads = new Reads(
                steps.isEmpty()
                        ? "the pipeline " + name + " has no step that takes it"
                        : "pipeline.steps gives every step");
        Set<String> keys =
                new HashSet<>(Set.of("channels", "exclude", "keep", "grid", "low_density", "features", "steps"));
        if (steps.isEmpty()) {
            keys.addAll(new NamedPipeline(this, usualMains(), ANY_RATE).read());
        }
        if (steps.isEmpty() || name.equals("emg")) { // which also chooses the channels
            keys.add("name");
        }
        keys.forEach(key -> reads.add("pipeline." + key));
        return reads;
    }

    /** Whether a step mixes channels. */
    boolean references() {
        return Stage.all(stages(usualMains(), ANY_RATE)).stream().anyMatch(Stage.Reference.class::isInstance);
    }
}
