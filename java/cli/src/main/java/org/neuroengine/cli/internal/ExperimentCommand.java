package org.neuroengine.cli.internal;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cli.internal.report.StudyReport;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.speech.internal.study.Findings;
import org.neuroengine.speech.internal.study.Runner;
import org.neuroengine.speech.internal.study.Study;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "experiment",
        description = "Compares conditions over held-out blocks and seeds. Run again, it goes on where it stopped.",
        footer = {
            "  neuroengine experiment ablations trials.tsv --recipe quick --grid 8x8",
            "  neuroengine experiment mine.yaml --out studies/mine --shard 3/20"
        })
final class ExperimentCommand extends Subcommand {
    @CommandLine.Parameters(
            index = "0",
            paramLabel = "FILE",
            description =
                    "A study file, or ablations, training-blocks, transfer, context-vectors, prediction-steps or reconstruction.")
    private String file;

    @CommandLine.Parameters(
            index = "1..*",
            arity = "0..*",
            paramLabel = "DATA",
            description = "In place of the file's own.")
    private List<Path> data = List.of();

    @Option(
            names = "--recipe",
            paramLabel = "NAME|FILE",
            description = "In place of the file's, for conditions that name none.")
    private @Nullable String recipe;

    @Mixin
    private RecipeOptions options;

    @Option(names = "--seeds", paramLabel = "N", description = "Runs for each condition and held-out block.")
    private @Nullable Integer seeds;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The study's folder; by default runs/ and the file's name.")
    private @Nullable Path out;

    @Option(names = "--shard", paramLabel = "I/N", description = "Runs only the Ith of N parts, counting from 1.")
    private String shard = "1/1";

    @Mixin
    private StudyOptions running;

    private int status;

    @Override
    void run() {
        int[] part = shard();
        Integer count = seeds == null ? null : StudyOptions.positive("--seeds", seeds);
        Study.Request request = new Study.Request(file, data, recipe, options.changes(), count);
        Path folder = requireNonNullElse(out, Path.of("runs", FileNames.stem(Path.of(file))));
        Runner runner = running.runner(terminal());
        withoutDevice(context -> {
            Study study = Study.prepare(request, folder, context);
            if (!running.onlyPrepare()) {
                study.run(runner, part[0], part[1]);
                report(study, folder.resolve("report.html"));
            }
        });
    }

    /** I and N. */
    private int[] shard() {
        int[] part = shard.matches("\\d{1,6}/\\d{1,6}")
                ? Stream.of(shard.split("/")).mapToInt(Integer::parseInt).toArray()
                : new int[2];
        if (part[0] < 1 || part[0] > part[1]) {
            throw new BadInputException("--shard must be I/N with I from 1 to N, got %s.", shard);
        }
        return part;
    }

    private void report(Study study, Path page) {
        Findings findings = study.conclude(found -> StudyReport.write(page, found));
        StudyReport.lines(findings).forEach(line -> terminal().print("%s", line));
        terminal().print("Report: %s", page);
        status = findings.failed().isEmpty() ? 0 : 1;
    }

    @Override
    int status() {
        return status;
    }
}
