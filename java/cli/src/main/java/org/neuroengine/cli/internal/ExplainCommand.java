package org.neuroengine.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cli.internal.report.ExplanationReport;
import org.neuroengine.formats.internal.text.TableText;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.encoderdecoder.EncoderDecoder;
import org.neuroengine.speech.internal.run.Explanation;
import org.neuroengine.speech.internal.run.Models;
import org.neuroengine.speech.internal.training.Network;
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
        ModelFile file = options.model();
        device.run(terminal(), context -> {
            List<Trial> trials = Models.usable(file.recipe(), options.trials(file, context), context);
            try (Model model = Models.open(file, context.device())) {
                List<Explanation> explanations = Explanation.of(
                        model, file.frontEnd(), trials, wordLoss ? EncoderDecoder.WORD_LOSS : Network.LOSS, context);
                TableText table = new TableText('\t', List.of("electrode", "gradient", "zeroing", "region", "subject"));
                explanations.forEach(explanation -> explanation
                        .contributions()
                        .forEach(each -> table.row(List.of(
                                each.name(),
                                (float) each.gradient(),
                                (float) each.zeroing(),
                                each.site().region(),
                                explanation.subject()))));
                terminal().out().print(table);
                Path page = report != null
                        ? report
                        : Files.isDirectory(options.run())
                                ? options.run().resolve("explanation.html")
                                : options.run().resolveSibling("explanation.html");
                ExplanationReport.write(page, explanations, file.provenance().simulated());
                context.notice("Report%s: %s", file.provenance().simulated() ? " (simulated data)" : "", page);
            }
        });
    }
}
