package org.neuroengine.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cli.internal.report.TuningReport;
import org.neuroengine.speech.internal.run.DataPipeline;
import org.neuroengine.speech.internal.study.Runner;
import org.neuroengine.speech.internal.study.Tuning;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "tune",
        description = "Searches for a recipe's best settings, on validation trials only. Run again, it goes on.",
        footer = {
            "  neuroengine tune trials.tsv --recipe mlp --trials 100 --out runs/tuned",
            "  neuroengine train trials.tsv --recipe runs/tuned/best.yaml"
        })
final class TuneCommand extends Subcommand {
    @CommandLine.Parameters(
            paramLabel = "DATA",
            arity = "1..*",
            description = "Trial tables, recordings with labels, or folders of them.")
    private List<Path> data;

    @Option(names = "--recipe", paramLabel = "NAME|FILE", description = "By default lstm.")
    private String recipe = "lstm";

    @Mixin
    private RecipeOptions options;

    @Option(names = "--trials", paramLabel = "N", description = "Settings to try; by default 100.")
    private int trials = 100;

    @Option(
            names = "--space",
            paramLabel = "FILE",
            description = "The settings to search, in place of the model's usual ones.")
    private @Nullable Path space;

    @Option(
            names = "--batch",
            paramLabel = "N",
            description = "Trials that are chosen together and can run at once; by default 2.")
    private int batch = 2;

    @Option(names = "--out", paramLabel = "DIR", description = "The search's folder; by default runs/tuning.")
    private Path out = Path.of("runs", "tuning");

    @Mixin
    private StudyOptions running;

    @Override
    void run() {
        Tuning.Request request = new Tuning.Request(
                data,
                DataPipeline.load(recipe, data, options.changes(), terminal()::notice),
                space,
                StudyOptions.positive("--trials", trials),
                StudyOptions.positive("--batch", batch));
        Runner runner = running.runner(terminal());
        withoutDevice(context -> {
            Tuning tuning = Tuning.prepare(out, request, context);
            if (running.onlyPrepare()) {
                return;
            }
            Tuning.Outcome outcome = tuning.run(out, (folder, tasks) -> {
                runner.run(folder, tasks);
                tasks.forEach(task -> context.notice("%s of %d is done.", task.id(), trials));
            });
            TuningReport.write(out.resolve("report.html"), outcome);
            terminal().print("%s", TuningReport.summary(outcome));
            terminal().print("Recipe: %s%nReport: %s", out.resolve("best.yaml"), out.resolve("report.html"));
        });
    }
}
