package org.neuroengine.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cli.internal.inspect.DataInspection;
import org.neuroengine.cli.internal.inspect.Inspection;
import org.neuroengine.cli.internal.inspect.RecordingInspection;
import org.neuroengine.cli.internal.inspect.RunInspection;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Recordings;
import org.neuroengine.speech.internal.Documents;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.store.ModelFile;
import org.neuroengine.speech.internal.store.RunFolder;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "inspect",
        description = "Says what a recording, a data set or a run holds, and what is wrong with it.",
        footer = {
            "  neuroengine inspect trials.tsv",
            "  neuroengine inspect block-1.npy --rate 1000 --json",
            "  neuroengine inspect runs/1"
        })
final class InspectCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "FILE", description = "A recording, a trial table, a folder of data or a run.")
    private Path file;

    @Option(names = "--rate", paramLabel = "HZ", description = "The sampling rate of recordings that state none.")
    private @Nullable Double rate;

    @Option(names = "--json", description = "Prints JSON.")
    private boolean json;

    private int status;

    @Override
    void run() {
        Double given = rate == null ? null : Limits.rate("--rate", rate);
        withoutDevice(context -> {
            Inspection inspection;
            if (new RunFolder(file).isStarted()
                    || Files.exists(file.resolve(ModelFile.NAME))
                    || Recordings.extension(file).equals("safetensors")) {
                inspection = RunInspection.of(file);
            } else if (Files.isDirectory(file) || DataSet.isTrialTable(file)) {
                DataInspection data = DataInspection.of(file, given, context);
                data.problems().forEach(terminal()::notice);
                status = data.problems().isEmpty() ? 0 : 2;
                inspection = data;
            } else {
                inspection = RecordingInspection.of(file, given, context);
            }
            terminal().out().print(json ? Documents.prettyJson(inspection) : inspection.text());
        });
    }

    @Override
    int status() {
        return status;
    }
}
