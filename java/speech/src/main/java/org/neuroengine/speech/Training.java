package org.neuroengine.speech;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.neuroengine.engine.Device;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.DataPipeline;
import org.neuroengine.speech.internal.run.Request;
import org.neuroengine.speech.internal.run.Run;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;

/** A recipe that can be changed and run, as {@code neuroengine train} runs it. It is immutable. */
public final class Training {
    private final Recipe base;
    private final boolean namesPipeline;
    private final Map<String, String> changes;

    private Training(Recipe base, boolean namesPipeline, Map<String, String> changes) {
        this.base = base;
        this.namesPipeline = namesPipeline;
        this.changes = changes;
    }

    /** Scores on the held-out trials by name, such as {@code wer}, and what each would be by chance. */
    public record Scores(Map<String, Double> test, Map<String, Double> chance, boolean simulated) {}

    /** A built-in recipe, or the path of a recipe file. */
    public static Training of(String recipe) {
        return new Training(Recipes.load(recipe), DataPipeline.namesPipeline(recipe), Map.of());
    }

    /** With one setting changed, as {@code --set key=value} changes it. */
    public Training with(String key, String value) {
        Map<String, String> all = new LinkedHashMap<>(changes);
        all.remove(key); // so that it comes last
        all.put(key, value);
        return new Training(base.with(Map.of(key, value)), namesPipeline, all);
    }

    /**
     * Trains into a folder, or goes on with the same run if it was stopped there. With no data, on a simulated participant.
     * Data whose description gives a pipeline gets that one, unless a recipe file or a setting names another.
     *
     * @throws CancellationException if the listener cancels, once a checkpoint is saved
     * @throws BadInputException if the data, the recipe or the folder cannot be used
     */
    public Scores run(List<Path> data, Path folder, Device device, Listener listener) {
        Recipe recipe = namesPipeline ? base : DataPipeline.apply(base, data, changes, listener::notice);
        try (Run run = new Run(new RunFolder(folder), new Request(recipe, List.copyOf(data)), true)) {
            Metrics metrics =
                    run.train(new Context(device, new Relay(listener))).metrics();
            return new Scores(
                    Collections.unmodifiableMap(metrics.test()),
                    Collections.unmodifiableMap(metrics.chance()),
                    metrics.simulated());
        }
    }
}
