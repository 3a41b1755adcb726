package org.neuroengine.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cli.internal.report.ExplanationReport;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.data.description.Part;
import org.neuroengine.speech.internal.run.Explanation;
import org.neuroengine.speech.internal.run.OpenModel;
import org.neuroengine.speech.internal.run.TrainedModel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "explain",
        description = "Prints each electrode's contribution as TSV, and draws them.",
        footer = {
            "  neuroengine explain runs/1 trials.tsv --test-blocks 10",
            "  neuroengine explain runs/1 trials.tsv --report electrodes.html"
        })
final class ExplainCommand extends Subcommand {
    @Mixin
    private ModelOptions options;

    @Option(
            names = "--report",
            paramLabel = "FILE",
            description = "The page to write; by default explanation.html beside the model.")
    private @Nullable Path report;

    @Option(names = "--word-loss", description = "Leaves out the loss of an encoder-decoder's auxiliary head.")
    private boolean wordLoss;

    @Mixin
    private DeviceOptions device;

    @Override
    void run() {
        TrainedModel trained = options.model();
        device.run(terminal(), context -> {
            List<Trial> trials = options.trials(trained, Part.TEST, context);
            try (OpenModel model = trained.open(context)) {
                List<Explanation> explanations = model.explain(trials, wordLoss, context);
                terminal().out().print(Explanation.table(explanations));
                ExplanationReport.write(page(), explanations, trained.isSimulated());
                context.notice("Report%s: %s", trained.isSimulated() ? " (simulated data)" : "", page());
            }
        });
    }

    private Path page() {
        if (report != null) {
            return report;
        }
        Path run = options.run();
        return Files.isDirectory(run) ? run.resolve("explanation.html") : run.resolveSibling("explanation.html");
    }
}
