package org.neuroengine.cli.internal;

import java.util.List;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.store.ModelFile;
import org.neuroengine.speech.internal.text.TextModel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "decode",
        description = "Prints what a trained model makes of each trial, as TSV. It needs no labels.",
        footer = {
            "  neuroengine decode runs/1 trials.tsv",
            "  neuroengine decode runs/1 sentence.npy --set decoding.beam_width=8"
        })
final class DecodeCommand extends Subcommand {
    @Mixin
    private ModelOptions options;

    @Mixin
    private DeviceOptions device;

    @Override
    void run() {
        ModelFile file = options.model();
        device.run(terminal(), context -> {
            List<Trial> trials = options.trials(file, context);
            if (file.provenance().simulated()) {
                context.notice("This model was trained on simulated data.");
            }
            try (TextModel model = new TextModel(file, context.device())) {
                terminal().out().print(model.transcribe(trials, context).table());
            }
        });
    }
}
