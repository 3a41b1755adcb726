package org.neuroengine.speech.internal.pipeline;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.Require;

/** A recipe's pipeline section. {@code steps}, if there are any, replace those of the named pipeline. */
public record PipelineSettings(
        String name,
        List<String> channels,
        List<String> exclude,
        List<String> keep,
        @Nullable String grid,
        List<Stage> steps) {
    public PipelineSettings {
        Require.oneOf("name", name, "makin", "none");
        channels = Require.items(channels);
        exclude = Require.items(exclude);
        keep = Require.items(keep);
        grid = grid == null ? null : Grid.parse(grid).toString();
        for (int i = 0; i < steps.size() - 1; i++) {
            if (steps.get(i) instanceof Stage.ZScore) {
                throw new IllegalArgumentException("steps can have z-score only at their end");
            }
        }
    }

    List<Stage> stages() {
        if (!steps.isEmpty()) {
            return steps;
        }
        return switch (name) {
            case "makin" ->
                List.of(
                        new Stage.Resample(400),
                        new Stage.Reference("bipolar"),
                        new Stage.HighGamma(2),
                        new Stage.SlidingScore(30));
            default -> List.of(new Stage.ZScore());
        };
    }
}
