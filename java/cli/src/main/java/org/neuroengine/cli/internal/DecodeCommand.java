package org.neuroengine.cli.internal;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.description.Part;
import org.neuroengine.speech.internal.run.OpenModel;
import org.neuroengine.speech.internal.run.Replay;
import org.neuroengine.speech.internal.run.SpeechFiles;
import org.neuroengine.speech.internal.run.TrainedModel;
import org.neuroengine.speech.internal.support.work.Context;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "decode",
        description = "Prints each trial's text as TSV, or writes its reconstructed speech. It needs no labels.",
        footer = {
            "  neuroengine decode runs/1 trials.tsv",
            "  neuroengine decode runs/1 sentence.npy --set beam_width=8 --set best=3",
            "  neuroengine decode runs/1 runs/2 runs/3 trials.tsv",
            "  neuroengine decode runs/ctc next-day.tsv --adapt --save-adapted runs/next-day",
            "  neuroengine decode runs/mlp trials.tsv --out speech",
            "  amplifier | neuroengine decode runs/ctc --stream --rate 3051.76"
        })
final class DecodeCommand extends Subcommand {
    @Mixin
    private ModelOptions options;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "A new folder for reconstructed WAV files and spectrograms; by default decoded.")
    private Path out = Path.of("decoded");

    @Option(
            names = "--stream",
            description = "Prints words as they come: from DATA, or with none, from float32 frames on standard input.")
    private boolean stream;

    @Mixin
    private AdaptOptions adapting;

    @Mixin
    private DeviceOptions device;

    @Override
    void run() {
        adapting.refuseWith("--stream", stream);
        TrainedModel trained = options.model();
        device.run(terminal(), context -> {
            if (trained.isSimulated()) {
                context.notice("This model was trained on simulated data.");
            }
            adapting.use(trained, context, model -> decode(model, context));
        });
    }

    private void decode(OpenModel model, Context context) {
        TrainedModel trained = model.trained();
        if (stream) {
            stream(new Replay(model, this::printAtOnce, context), trained, context);
        } else if (trained.givesText()) {
            terminal().out().print(model.table(options.trials(trained, Part.UNLABELLED, context), context));
        } else if (trained.givesAudio()) {
            terminal()
                    .out()
                    .print(SpeechFiles.write(model, options.trials(trained, Part.UNLABELLED, context), out, context));
        } else {
            throw new BadInputException(
                    "%s: a wav2vec decodes nothing by itself. Train a decoder on it with train --features.",
                    options.run());
        }
    }

    private void stream(Replay replay, TrainedModel trained, Context context) {
        if (options.data().isEmpty() || options.data().equals(List.of(Path.of("-")))) {
            replay.listen(System.in, requireNonNull(options.defaults(trained).rate()), options.speaker());
        } else {
            replay.play(options.trials(trained, Part.UNLABELLED, context));
        }
    }

    /** Returns whether standard output is still open. */
    private boolean printAtOnce(String line) {
        terminal().print("%s", line);
        return !terminal().out().checkError(); // which flushes
    }
}
