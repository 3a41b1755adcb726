package org.neuroengine.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.Names;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.store.ModelFile;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The arguments of commands that apply a trained model to data. */
final class ModelOptions {
    @CommandLine.Parameters(index = "0", paramLabel = "RUN", description = "A run folder, or its model.safetensors.")
    private Path run;

    @CommandLine.Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "DATA",
            description = "Trial tables or recordings.")
    private List<Path> data;

    @Option(names = "--test-blocks", paramLabel = "5,6", split = ",", description = "Only these blocks.")
    private List<String> blocks = new ArrayList<>();

    @Option(
            names = "--rate",
            paramLabel = "HZ",
            description = "The rate of recordings that state none; by default the one trained on.")
    private @Nullable Double rate;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Changes a decoding setting, as in decoding.beam_width=8.")
    private Map<String, String> settings = new LinkedHashMap<>();

    ModelFile model() {
        ModelFile stored = ModelFile.read(run);
        Recipe recipe = stored.recipe().with(settings);
        List<String> fixed = recipe.differences(stored.recipe()).stream()
                .filter(key -> !key.startsWith("decoding."))
                .toList();
        if (!fixed.isEmpty()) {
            throw new BadInputException(
                    "%s: only decoding settings can change once a model is trained.", Names.list(fixed));
        }
        return stored.with(recipe);
    }

    List<Trial> trials(ModelFile model, Context context) {
        return Split.select(
                DataSet.read(
                        data,
                        rate != null
                                ? Limits.rate("--rate", rate)
                                : model.pipeline().inputRate(),
                        context),
                blocks);
    }
}
