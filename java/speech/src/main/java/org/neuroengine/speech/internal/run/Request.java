package org.neuroengine.speech.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.RunFolder;

/** What a run was asked to do, which is all that resuming it needs. No data means a simulated participant. */
public record Request(Recipe recipe, List<Path> data) {
    private static final int VERSION = 1;

    /** {@code run.json}. */
    record Stored(int formatVersion, List<String> data, JsonNode recipe) {}

    public static Request read(RunFolder folder) {
        Stored stored = RunFolder.readVersioned(folder.requestFile(), VERSION, Stored.class);
        return new Request(
                Recipes.parse(
                        String.valueOf(stored.recipe()), folder.requestFile().toString()),
                stored.data().stream().map(Path::of).toList());
    }

    void write(RunFolder folder) {
        List<String> paths = data.stream()
                .map(file -> file.toAbsolutePath().normalize().toString())
                .toList();
        Stored stored = new Stored(VERSION, paths, Documents.MAPPER.valueToTree(recipe));
        WholeFile.write(folder.requestFile(), Documents.prettyJson(stored));
        WholeFile.write(folder.recipe(), recipe.toYaml());
    }
}
