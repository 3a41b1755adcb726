package org.neuroengine.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cli.internal.report.TuningReport;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.run.DataPipeline;
import org.neuroengine.speech.internal.run.TrainedModel;
import org.neuroengine.speech.internal.study.DecodingTuning;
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
            "  neuroengine train trials.tsv --recipe runs/tuned/best.yaml",
            "  neuroengine tune runs/ctc trials.tsv --out runs/weighted"
        })
final class TuneCommand extends Subcommand {
    @CommandLine.Parameters(
            paramLabel = "DATA",
            arity = "1..*",
            description =
                    "Trial tables, recordings with labels, or folders of them. With a run before them, only its decoding weights are chosen, and nothing is trained.")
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

    @Option(
            names = "--validation-blocks",
            paramLabel = "5,6",
            split = ",",
            description =
                    "With a run: the blocks to choose on; by default, all that it neither learnt from nor is tested on.")
    private List<String> validationBlocks = new ArrayList<>();

    @Mixin
    private StudyOptions running;

    @Override
    void run() {
        Path first = data.get(0);
        if (TrainedModel.isRun(first) && (data.size() > 1 || !TrainedModel.mayBeData(first))) {
            tuneDecoding(first, data.subList(1, data.size()));
        } else if (validationBlocks.isEmpty()) {
            tuneRecipe();
        } else {
            throw new BadInputException(
                    "--validation-blocks needs a run before DATA. Without one, tune holds out trials itself.");
        }
    }

    private void tuneDecoding(Path run, List<Path> validation) {
        if (validation.isEmpty()
                || TrainedModel.isRun(validation.get(0)) && !TrainedModel.mayBeData(validation.get(0))) {
            throw new BadInputException("Give one run, and then DATA: a trial table, a recording or a folder.");
        }
        for (String flag : List.of("--recipe", "--batch", "--jobs", "--prepare", "--test-blocks")) {
            if (root().getParseResult().subcommand().hasMatchedOption(flag)) {
                throw new BadInputException("%s does nothing for a run that is trained already. Leave it out.", flag);
            }
        }
        TrainedModel trained = TrainedModel.read(run).with(options.changes());
        DecodingTuning tuning = new DecodingTuning(
                trained,
                validation,
                validationBlocks,
                space,
                options.changes().keySet(),
                StudyOptions.positive("--trials", trials));
        running.device().run(terminal(), context -> {
            report(tuning.run(out, context));
            terminal().print("Model: %s", out);
        });
    }

    private void tuneRecipe() {
        Tuning.Request request = new Tuning.Request(
                data,
                DataPipeline.load(recipe, data, options.changes(), terminal()::notice),
                space,
                StudyOptions.positive("--trials", trials),
                StudyOptions.positive("--batch", batch));
        Runner runner = running.runner(terminal());
        withoutDevice(context -> {
            Tuning tuning = Tuning.prepare(out, request, context);
            for (String key : tuning.searched(options.changes().keySet())) {
                context.notice("Setting %s does nothing here: it is searched. --space can leave it out.", key);
            }
            if (tuning.onlyDecodes()) {
                context.notice(
                        "Every trial will train the same network. tune RUN DATA searches decoding settings without training.");
            }
            if (running.onlyPrepare()) {
                return;
            }
            Tuning.Outcome outcome = tuning.run(out, (folder, tasks) -> {
                runner.run(folder, tasks);
                tasks.forEach(task -> context.notice("%s of %d is done.", task.id(), trials));
            });
            report(outcome);
        });
    }

    private void report(Tuning.Outcome outcome) {
        TuningReport.write(out.resolve("report.html"), outcome);
        terminal().print("%s", TuningReport.summary(outcome));
        terminal().print("Recipe: %s%nReport: %s", out.resolve("best.yaml"), out.resolve("report.html"));
    }
}
