package org.neuroengine.cli.internal;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.npy.Npy;
import org.neuroengine.formats.internal.text.TableText;
import org.neuroengine.formats.internal.wav.Wav;
import org.neuroengine.signal.internal.audio.MelScale;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.reconstruction.ReconstructionModel;
import org.neuroengine.speech.internal.model.text.Transcriber;
import org.neuroengine.speech.internal.run.Models;
import org.neuroengine.speech.internal.support.store.FolderLock;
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
    private DeviceOptions device;

    @Override
    void run() {
        ModelFile file = options.model();
        device.run(terminal(), context -> {
            if (file.provenance().simulated()) {
                context.notice("This model was trained on simulated data.");
            }
            try (Model model = Models.open(file, context.device())) {
                if (stream) {
                    stream(new Replay(model, file, terminal(), context), file, context);
                } else if (model instanceof Transcriber transcriber) {
                    terminal()
                            .out()
                            .print(transcriber
                                    .transcribe(options.trials(file, context), context)
                                    .table(file.recipe().decoding().best()));
                } else if (model instanceof ReconstructionModel reconstruction) {
                    reconstruct(reconstruction, options.trials(file, context), context);
                } else {
                    throw new BadInputException(
                            "%s: a wav2vec decodes nothing by itself. Train a decoder on it with train --features.",
                            options.run());
                }
            }
        });
    }

    private void stream(Replay replay, ModelFile file, Context context) {
        if (options.data().isEmpty() || options.data().equals(List.of(Path.of("-")))) {
            replay.listen(System.in, requireNonNull(options.defaults(file).rate()));
        } else {
            replay.play(options.trials(file, context));
        }
    }

    private void reconstruct(ReconstructionModel model, List<Trial> trials, Context context) {
        if (!FolderLock.isUnused(out)) {
            throw new BadInputException("%s: this exists already. Choose another --out.", out);
        }
        TableText table = new TableText('\t', List.of("recording", "onset", "block", "text", "audio", "spectrogram"));
        model.reconstruct(trials, context, (speech, i) -> {
            Trial trial = trials.get(i);
            Path audio = WholeFile.folder(out).resolve(String.format(Locale.ROOT, "trial-%04d.wav", i + 1));
            Wav.write(audio, speech.audio(), MelScale.RATE);
            WholeFile.write(FileNames.sibling(audio, ".npy"), bytes -> {
                Npy.writeHeader(bytes, "f4", speech.mels().length / speech.bands(), speech.bands());
                Npy.writeFloats(bytes, speech.mels());
            });
            table.row(List.of(
                    trial.source().name(),
                    (float) trial.span().start(),
                    trial.block(),
                    String.join(" ", trial.words()),
                    audio,
                    FileNames.sibling(audio, ".npy")));
        });
        terminal().out().print(table);
    }
}
