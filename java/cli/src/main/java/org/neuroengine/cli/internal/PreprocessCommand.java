package org.neuroengine.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.neuroengine.speech.internal.run.DataPipeline;
import org.neuroengine.speech.internal.run.Preprocessing;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "preprocess",
        description = "Writes a recording's features as time by channel float32, with a JSON file beside them.",
        footer = {
            "  neuroengine preprocess block.nwb --pipeline makin --grid 16x16 --out gamma.npy",
            "  neuroengine preprocess block.edf --pipeline berezutskaya --set band=60-300 --out gamma.npy"
        })
final class PreprocessCommand extends Subcommand {

    @CommandLine.Parameters(paramLabel = "FILE", description = "A recording, or a folder that holds one.")
    private Path file;

    @Option(names = "--recipe", paramLabel = "NAME|FILE", description = "Takes the pipeline from this recipe.")
    private String recipe = "lstm";

    @Mixin
    private RecipeOptions options;

    @Option(names = "--out", paramLabel = "X.npy", description = "The file to write; by default features.npy.")
    private Path out = Path.of("features.npy");

    @Mixin
    private DeviceOptions device;

    @Override
    void run() {
        Preprocessing preprocessing = new Preprocessing(
                file, DataPipeline.load(recipe, List.of(file), options.changes(), terminal()::notice), out);
        device.run(terminal(), context -> terminal().print("%s", preprocessing.write(context)));
    }
}
