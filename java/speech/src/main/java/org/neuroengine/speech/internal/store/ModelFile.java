package org.neuroengine.speech.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Safetensors;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.Documents;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.recipe.Recipes;

/** A trained model with all that decoding needs. */
public record ModelFile(
        Recipe recipe,
        Pipeline pipeline,
        List<String> vocabulary,
        Provenance provenance,
        Map<String, HostTensor> weights) {
    public static final String NAME = "model.safetensors";

    private static final Archive MODEL = new Archive("model", 1);

    /** What it learnt from; {@code trials} are fingerprints, by which a later evaluation can tell that it is not held out. */
    public record Provenance(boolean simulated, List<String> trials) {
        public static Provenance of(List<Trial> train) {
            return new Provenance(
                    train.stream().anyMatch(trial -> trial.source().simulated()),
                    train.stream().map(Trial::fingerprint).toList());
        }
    }

    /** From a run folder, or from the file itself. */
    public static ModelFile read(Path run) {
        Path file = Files.isDirectory(run) ? run.resolve(NAME) : run;
        if (Files.isDirectory(run) && !Files.exists(file)) {
            throw new BadInputException(
                    "%s: there is no %s here. If its training was stopped, finish it with train --resume.", run, NAME);
        }
        Safetensors contents = MODEL.read(file);
        return new ModelFile(
                Recipes.parse(contents.metadata().getOrDefault("recipe", ""), file.toString()),
                Archive.field(file, contents, "pipeline", Pipeline.class),
                List.of(Archive.field(file, contents, "vocabulary", String[].class)),
                Archive.field(file, contents, "provenance", Provenance.class),
                contents.tensors());
    }

    public void write(Path file) {
        MODEL.write(
                file,
                new Safetensors(
                        weights,
                        Map.of(
                                "recipe", Documents.json(recipe),
                                "pipeline", Documents.json(pipeline),
                                "vocabulary", Documents.json(vocabulary),
                                "provenance", Documents.json(provenance))));
    }

    public ModelFile with(Recipe changed) {
        return new ModelFile(changed, pipeline, vocabulary, provenance, weights);
    }
}
