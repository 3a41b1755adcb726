package org.neuroengine.speech.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.RunFolder;

/** What a run was asked to do, which is all that resuming it needs. No data means a simulated participant. */
public record Request(Recipe recipe, List<Path> data) {
    /** Version 1 has no {@code inputs}. */
    private static final int VERSION = 2;

    /** {@code run.json}. Its {@code inputs} are the parts of a {@link Fingerprint}. */
    record Stored(
            int formatVersion,
            List<String> data,
            JsonNode recipe,
            @Nullable Map<String, String> inputs) {}

    public static Request read(RunFolder folder) {
        Stored stored = RunFolder.readVersioned(folder.requestFile(), VERSION, Stored.class);
        return new Request(
                Recipes.stored(
                        String.valueOf(stored.recipe()), folder.requestFile().toString()),
                stored.data().stream().map(Path::of).toList());
    }

    /** Empty if the run stopped before it had read its data, or if its file is of version 1. */
    static Optional<Fingerprint> readInputs(RunFolder folder) {
        Stored stored = RunFolder.readVersioned(folder.requestFile(), VERSION, Stored.class);
        return Optional.ofNullable(stored.inputs()).map(Fingerprint::new);
    }

    void write(RunFolder folder, @Nullable Fingerprint inputs) {
        List<String> paths = data.stream()
                .map(file -> file.toAbsolutePath().normalize().toString())
                .toList();
        Stored stored = new Stored(
                VERSION, paths, Documents.MAPPER.valueToTree(recipe), inputs == null ? null : inputs.parts());
        WholeFile.write(folder.requestFile(), Documents.prettyJson(stored));
        WholeFile.write(folder.recipe(), recipe.toYaml());
    }
}
