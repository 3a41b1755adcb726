package org.neuroengine.speech.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Settings;

/** Gives a recipe the pipeline that its data's description names, unless the user names one. */
public final class DataPipeline {
    private static final List<String> KEYS = List.of("name", "steps", "features");

    private DataPipeline() {}

    /** A built-in recipe or a file, and then the user's {@code changes}. */
    public static Recipe load(String recipe, List<Path> data, Map<String, String> changes, Consumer<String> notices) {
        Recipe base = Recipes.load(recipe);
        return namesPipeline(recipe) ? base.with(changes) : apply(base, data, changes, notices);
    }

    /** Whether it is a user's file that chooses a pipeline itself. */
    public static boolean namesPipeline(String recipe) {
        if (Recipes.BUILT_IN.contains(recipe)) {
            return false;
        }
        JsonNode own = Settings.parse(TextFile.read(Path.of(recipe)), recipe).path("pipeline");
        return own.hasNonNull("name") || !own.path("steps").isEmpty();
    }

    /** To a recipe whose pipeline was chosen for other data, and then the user's {@code changes}. */
    public static Recipe apply(Recipe base, List<Path> data, Map<String, String> changes, Consumer<String> notices) {
        boolean chosen = base.pipeline().features() != null;
        for (String key : KEYS) {
            chosen |= changes.containsKey(key) || changes.containsKey("pipeline." + key);
        }
        Map<String, String> described = chosen ? Map.of() : DataSet.pipelineSettings(data);
        Recipe fitted = described.isEmpty() ? base : base.with(described);
        if (!fitted.pipeline().equals(base.pipeline())) {
            String name = fitted.pipeline().steps().isEmpty()
                    ? " " + fitted.pipeline().name()
                    : "";
            notices.accept(
                    "Using the pipeline" + name + " that the data's description gives; --pipeline names another.");
        }
        return fitted.with(changes);
    }
}
