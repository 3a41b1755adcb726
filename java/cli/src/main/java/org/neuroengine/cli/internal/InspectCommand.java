package org.neuroengine.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cli.internal.inspect.DataInspection;
import org.neuroengine.cli.internal.inspect.Inspection;
import org.neuroengine.cli.internal.inspect.LabelInspection;
import org.neuroengine.cli.internal.inspect.RecordingInspection;
import org.neuroengine.cli.internal.inspect.RunInspection;
import org.neuroengine.cli.internal.report.DataReport;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.labels.Labels;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.data.description.Descriptions;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.ChannelSurvey;
import org.neuroengine.speech.internal.run.DataPipeline;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "inspect",
        description = "Says what a recording, a file of labels, a data set or a run holds, and what is wrong with it.",
        footer = {
            "  neuroengine inspect trials.tsv",
            "  neuroengine inspect block.edf --json",
            "  neuroengine inspect bids-folder --grid 16x16 --report data.html",
            "  neuroengine inspect competitionData --description > mine.yaml",
            "  neuroengine inspect trials.tsv --contamination"
        })
final class InspectCommand extends Subcommand {
    @CommandLine.Parameters(
            paramLabel = "FILE",
            description = "A recording, labels, a trial table, a description, a folder of data or a run.")
    private Path file;

    @Mixin
    private DataOptions reading;

    @Option(
            names = "--report",
            paramLabel = "FILE",
            description = "Draws the channels' spectra and the electrodes on a page.")
    private @Nullable Path report;

    @Option(names = "--grid", paramLabel = "ROWSxCOLUMNS", description = "The electrodes' layout, for the page.")
    private @Nullable String grid;

    @Option(names = "--contamination", description = "Checks whether the speaker's sound is in the electrodes.")
    private boolean contamination;

    @Option(names = "--json", description = "Prints JSON.")
    private boolean json;

    @Option(
            names = "--description",
            description =
                    "Prints the description that a folder is recognised by, or a built-in one by its name, to edit.")
    private boolean description;

    private int status;

    @Override
    void run() {
        if (description) {
            terminal().out().print(DataSet.descriptionText(file));
            return;
        }
        DataSet.Defaults defaults = reading.over(new DataSet.Defaults(null, ReadOptions.AUTO));
        withoutDevice(context -> {
            Inspection inspection = inspection(defaults, context);
            terminal().out().print(json ? Documents.prettyJson(inspection) : inspection.text());
        });
    }

    private Inspection inspection(DataSet.Defaults defaults, Context context) {
        if (new RunFolder(file).isStarted()
                || Files.exists(file.resolve(RunFolder.MODEL))
                || FileNames.extension(file).equals("safetensors")) {
            return RunInspection.of(file);
        }
        boolean dataSet = Files.isDirectory(file) || DataSet.isTrialTable(file) || Descriptions.isDescription(file);
        if (!dataSet && Labels.isLabels(file)) {
            return LabelInspection.of(file);
        }
        if (!dataSet && !contamination && report == null) {
            return RecordingInspection.of(file, defaults.forFile(file), context);
        }
        Set<String> problems = new LinkedHashSet<>();
        List<Trial> trials = DataSet.read(
                List.of(file), defaults, context, problem -> problems.add(String.valueOf(problem.getMessage())));
        Recipe recipe = DataPipeline.load("lstm", List.of(file), Map.of(), notice -> {});
        List<ChannelSurvey> surveys = ChannelSurvey.of(
                trials,
                (grid == null ? recipe : recipe.with("pipeline.grid", grid)).pipeline(),
                contamination,
                problems,
                context);
        if (report != null) {
            DataReport.write(
                    report,
                    surveys,
                    trials.stream().anyMatch(trial -> trial.source().simulated()));
        }
        problems.forEach(terminal()::notice);
        status = problems.isEmpty() ? 0 : 2;
        return DataInspection.of(trials, surveys, List.copyOf(problems));
    }

    @Override
    int status() {
        return status;
    }
}
