package org.neuroengine.cli.internal;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cli.internal.report.RunReport;
import org.neuroengine.cli.internal.report.Summary;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.DataPipeline;
import org.neuroengine.speech.internal.run.Request;
import org.neuroengine.speech.internal.run.Run;
import org.neuroengine.speech.internal.run.TrainedModel;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.FolderLock;
import org.neuroengine.speech.internal.support.store.RunFolder;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "train",
        description = "Trains a model and tests it on held-out trials. With no DATA, on a simulated participant.",
        footer = {
            "  neuroengine train",
            "  neuroengine train trials.tsv --grid 16x16 --test-blocks 5,6 --out runs/first",
            "  neuroengine train other.tsv --from runs/first",
            "  neuroengine train --resume --out runs/first"
        })
final class TrainCommand extends Subcommand {
    private static final Path RUNS = Path.of("runs");

    @CommandLine.Parameters(
            paramLabel = "DATA",
            arity = "0..*",
            description = "Trial tables, descriptions, recordings with labels, or folders.")
    private List<Path> data = List.of();

    @Option(
            names = "--recipe",
            paramLabel = "NAME|FILE",
            description = "By default lstm; quick with no DATA; with --from, that run's.")
    private @Nullable String recipe;

    @Mixin
    private RecipeOptions options;

    @Option(names = "--from", paramLabel = "RUN", description = "Starts from this run's model, with a new input layer.")
    private @Nullable Path from;

    @Option(
            names = "--features",
            paramLabel = "RUN",
            description = "Reads the context vectors of this pretrained wav2vec.")
    private @Nullable Path features;

    @Option(names = "--out", paramLabel = "DIR", description = "The run folder; by default the next free runs/N.")
    private @Nullable Path out;

    @Option(names = "--resume", description = "Goes on with the run in --out, or with the latest in runs/.")
    private boolean resume;

    @Mixin
    private DeviceOptions device;

    @Override
    void run() {
        RunFolder folder = new RunFolder(out != null ? out : defaultFolder());
        Request request = request(folder);
        device.run(terminal(), context -> {
            try (Run run = new Run(folder, request, resume)) {
                Run.Result result = run.train(context);
                RunReport.write(folder, result);
                Summary.lines(result.metrics()).forEach(line -> terminal().print("%s", line));
                terminal().print("Report: %s", folder.report());
            }
        });
    }

    private Request request(RunFolder folder) {
        if (resume && folder.isStarted()) {
            Request stored = Request.read(folder);
            List<Path> used = data.isEmpty() ? stored.data() : data;
            return new Request(recipe == null ? stored.recipe().with(changes()) : loaded(recipe, used), used);
        }
        if (resume && data.isEmpty() && !Files.exists(folder.path())) {
            throw new BadInputException("%s: there is no run here to resume.", folder.path());
        }
        if (resume && !Files.exists(folder.model())) {
            terminal().notice(folder.path() + " holds no run yet, so one starts now.");
        }
        if (recipe == null && from != null) {
            Recipe base = TrainedModel.read(from).recipe().forOtherData();
            return new Request(DataPipeline.apply(base, data, changes(), terminal()::notice), data);
        }
        return new Request(loaded(requireNonNullElse(recipe, data.isEmpty() ? "quick" : "lstm"), data), data);
    }

    private Recipe loaded(String name, List<Path> used) {
        return DataPipeline.load(name, used, changes(), terminal()::notice);
    }

    private Map<String, String> changes() {
        Map<String, String> changes = new LinkedHashMap<>();
        if (from != null) {
            changes.put("transfer.from", Documents.json(from.toString()));
        }
        if (features != null) {
            changes.put("pipeline.features", Documents.json(features.toString()));
        }
        changes.putAll(options.changes());
        return changes;
    }

    private Path defaultFolder() {
        int latest = Stream.of(requireNonNullElse(RUNS.toFile().list(), new String[0]))
                .filter(name -> name.matches("[1-9]\\d{0,7}") && !FolderLock.isUnused(RUNS.resolve(name)))
                .mapToInt(Integer::parseInt)
                .max()
                .orElse(0);
        return RUNS.resolve(String.valueOf(resume ? Math.max(1, latest) : latest + 1));
    }
}
