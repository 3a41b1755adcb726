package org.neuroengine.cli.internal;

import java.util.List;
import org.neuroengine.cli.internal.report.Summary;
import org.neuroengine.speech.internal.Documents;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.store.Metrics;
import org.neuroengine.speech.internal.store.ModelFile;
import org.neuroengine.speech.internal.text.TextModel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "evaluate",
        description = "Scores a trained model on labelled trials, beside chance.",
        footer = {
            "  neuroengine evaluate runs/1 next-day.tsv",
            "  neuroengine evaluate runs/1 trials.tsv --test-blocks 10 --json"
        })
final class EvaluateCommand extends Subcommand {
    @Mixin
    private ModelOptions options;

    @Option(names = "--json", description = "Prints the scores in the form of metrics.json.")
    private boolean json;

    @Mixin
    private DeviceOptions device;

    @Override
    void run() {
        ModelFile file = options.model();
        device.run(terminal(), context -> {
            List<Trial> trials = Split.labelled(options.trials(file, context), context);
            try (TextModel model = new TextModel(file, context.device())) {
                Metrics metrics = Metrics.of(
                        model.transcribe(trials, context).scores(), file.provenance(), trials, context.device());
                if (metrics.trainedOn() > 0) {
                    context.notice(
                            "The model learnt from %d of these trials, so this is no held-out score. --test-blocks picks others.",
                            metrics.trainedOn());
                }
                terminal()
                        .out()
                        .print(json ? Documents.prettyJson(metrics) : String.join("\n", Summary.lines(metrics)) + "\n");
            }
        });
    }
}
