package org.neuroengine.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.npy.Npy;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Session;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.pipeline.Features;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.pipeline.PipelineFit;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.work.Context;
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
    private static final int PIECE = 1 << 18;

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

    /** A stretch's features start at {@code firstFrame}, and at {@code onset} seconds on the recording's clock. */
    record Part(long firstFrame, double onset) {}

    record Sidecar(
            int formatVersion,
            double rate,
            long frames,
            List<String> channels,
            List<String> excluded,
            List<Part> stretches,
            Pipeline pipeline) {}

    @Override
    void run() {
        Recipe settings = Recipes.load(recipe).with(options.changes());
        Path sidecar = FileNames.sibling(out, ".json");
        if (!FileNames.extension(out).equals("npy")
                || out.toAbsolutePath().normalize().equals(file.toAbsolutePath().normalize())) {
            throw new BadInputException("--out must be a .npy file other than the recording, got %s.", out);
        }
        device.run(terminal(), context -> {
            List<Trial> trials = trials(settings.data().defaults(), context);
            List<Source> sources = DataSet.stretches(
                    trials.get(0).source().file(),
                    new DataSet.Defaults(
                            trials.get(0).source().rate(),
                            trials.get(0).source().options()),
                    context);
            Pipeline pipeline = PipelineFit.fit(settings.pipeline(), new Split(trials, List.of()), context);
            List<Features> parts = sources.stream()
                    .map(source -> pipeline.features(source, List.of(), context))
                    .toList();
            long frames = parts.stream().mapToLong(Features::length).sum();
            WholeFile.folder(out.toAbsolutePath().resolveSibling(""));
            WholeFile.write(out, bytes -> {
                Npy.writeHeader(bytes, "f4", frames, pipeline.width());
                int piece = Math.max(1, PIECE / pipeline.width());
                for (Features part : parts) {
                    for (long from = 0; from < part.length(); from += piece) {
                        Npy.writeFloats(bytes, part.read(from, (int) Math.min(piece, part.length() - from)));
                    }
                }
            });
            WholeFile.write(
                    sidecar,
                    Documents.prettyJson(new Sidecar(
                            1,
                            pipeline.rate(),
                            frames,
                            pipeline.origins().stream()
                                    .map(origin -> String.join("-", origin))
                                    .toList(),
                            pipeline.electrodes().excluded(),
                            IntStream.range(0, parts.size())
                                    .mapToObj(i -> new Part(
                                            parts.stream()
                                                    .limit(i)
                                                    .mapToLong(Features::length)
                                                    .sum(),
                                            sources.get(i).extent().start()))
                                    .toList(),
                            pipeline)));
            terminal()
                    .print(
                            "%s: %d frames of %d features at %s Hz",
                            out, frames, pipeline.width(), Require.plain(pipeline.rate()));
        });
    }

    /** They tell speech from rest. Events that do not fit the recording matter no further here. */
    private List<Trial> trials(DataSet.Defaults defaults, Context context) {
        List<BadInputException> problems = new ArrayList<>();
        List<Trial> trials = DataSet.read(List.of(file), defaults, context, problems::add);
        if (trials.isEmpty() && Files.isDirectory(file)) {
            throw problems.get(0);
        }
        if (trials.stream().map(trial -> trial.source().file()).distinct().count() > 1) {
            throw new BadInputException("%s: it holds several recordings. Name one of them.", file);
        }
        List<Trial> found = trials.isEmpty()
                ? DataSet.stretches(file, defaults, context).stream()
                        .map(source -> Trial.whole(source, new Session("", "", "", "1")))
                        .toList()
                : trials;
        problems.forEach(problem -> context.notice("%s", String.valueOf(problem.getMessage())));
        return found;
    }
}
