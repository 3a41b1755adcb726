package org.neuroengine.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cli.internal.report.ListeningPage;
import org.neuroengine.cli.internal.report.Summary;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.reconstruction.ListeningTest;
import org.neuroengine.speech.internal.model.reconstruction.ReconstructionModel;
import org.neuroengine.speech.internal.run.Models;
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
    private DeviceOptions device;

    @Override
    void run() {
        ModelFile file = options.model();
        if (!options.data().isEmpty()
                && options.data().stream()
                        .allMatch(path -> FileNames.extension(path).equals("json"))) {
            print(ListeningTest.score(options.run(), options.data()));
            return;
        }
        device.run(terminal(), context -> {
            List<Trial> trials = Models.usable(file.recipe(), options.trials(file, context), context);
            long seen = trials.stream().filter(file.provenance()::saw).count();
            if (seen > 0) {
                context.notice(
                        "The model learnt from %d of these trials, so this is no held-out score. --test-blocks picks others.",
                        seen);
            }
            try (Model model = Models.open(file, context.device())) {
                if (listening == null) {
                    print(Metrics.of(
                            model.test(trials, context).scores(), file.provenance(), trials, context.device()));
                } else {
                    export(model, trials, listening, file.provenance().simulated(), context);
                }
            }
        });
    }

    private void export(Model model, List<Trial> trials, Path page, boolean simulated, Context context) {
        if (!(model instanceof ReconstructionModel reconstruction)) {
            throw new BadInputException("--listening needs a model that reconstructs speech.");
        }
        ListeningTest test = ListeningTest.of(reconstruction.render(trials, Map.of(), context));
        test.writeKey(options.run(), simulated);
        ListeningPage.write(page, test, simulated);
        terminal().print("Listening test of %d questions: %s", test.questions().size(), page);
    }

    private void print(Metrics metrics) {
        terminal().out().print(json ? Documents.prettyJson(metrics) : String.join("\n", Summary.lines(metrics)) + "\n");
    }
}
