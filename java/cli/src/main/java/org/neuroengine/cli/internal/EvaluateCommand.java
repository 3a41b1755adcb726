package org.neuroengine.cli.internal;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cli.internal.report.ListeningPage;
import org.neuroengine.cli.internal.report.Summary;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.data.description.Part;
import org.neuroengine.speech.internal.model.audio.ListeningTest;
import org.neuroengine.speech.internal.run.OpenModel;
import org.neuroengine.speech.internal.run.TrainedModel;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.work.Context;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "evaluate",
        description = "Scores a trained model on labelled trials, or listeners on its reconstructions, beside chance.",
        footer = {
            "  neuroengine evaluate runs/1 next-day.tsv",
            "  neuroengine evaluate runs/1 trials.tsv --test-blocks 10 --json",
            "  neuroengine evaluate runs/1 runs/2 runs/3 trials.tsv --test-blocks 10",
            "  neuroengine evaluate runs/mlp trials.tsv --test-blocks 10 --listening test.html",
            "  neuroengine evaluate runs/mlp answers.json"
        })
final class EvaluateCommand extends Subcommand {
    @Mixin
    private ModelOptions options;

    @Option(
            names = "--listening",
            paramLabel = "FILE",
            description = "Writes a page of listening tests instead. The answers that it saves can be given as DATA.")
    private @Nullable Path listening;

    @Option(names = "--json", description = "Prints the scores in the form of metrics.json.")
    private boolean json;

    @Mixin
    private AdaptOptions adapting;

    @Mixin
    private DeviceOptions device;

    @Override
    void run() {
        adapting.refuseWith("a listening test", listening != null || isAnswers(options.data()));
        TrainedModel trained = options.model();
        if (isAnswers(options.data())) {
            print(trained.scoreListeners(options.data()));
            return;
        }
        device.run(terminal(), context -> {
            List<Trial> trials = options.trials(trained, Part.TEST, context);
            adapting.use(trained, context, model -> {
                if (listening == null) {
                    print(model.evaluate(trials, context));
                } else {
                    writeListeningTest(model, trials, listening, context);
                }
            });
        });
    }

    private static boolean isAnswers(List<Path> data) {
        return !data.isEmpty()
                && data.stream().allMatch(path -> FileNames.extension(path).equals("json"));
    }

    private void writeListeningTest(OpenModel model, List<Trial> trials, Path page, Context context) {
        ListeningTest test = model.listeningTest(trials, context);
        ListeningPage.write(page, test, model.trained().isSimulated());
        terminal().print("Listening test of %d questions: %s", test.questions().size(), page);
    }

    private void print(Metrics metrics) {
        terminal().out().print(json ? Documents.prettyJson(metrics) : String.join("\n", Summary.lines(metrics)) + "\n");
    }
}
