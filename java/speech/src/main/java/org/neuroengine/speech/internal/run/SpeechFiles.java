package org.neuroengine.speech.internal.run;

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
import org.neuroengine.speech.internal.model.audio.Synthesiser;
import org.neuroengine.speech.internal.support.store.FolderLock;
import org.neuroengine.speech.internal.support.work.Context;

/** Writes reconstructed speech as a WAV file and a spectrogram for each trial. */
public final class SpeechFiles {
    private SpeechFiles() {}

    /** Into a new folder. Returns TSV that names each trial's files. */
    public static String write(OpenModel model, List<Trial> trials, Path folder, Context context) {
        if (!FolderLock.isUnused(folder)) {
            throw new BadInputException("%s: this exists already. Choose another --out.", folder);
        }
        TableText table = new TableText('\t', List.of("recording", "onset", "block", "text", "audio", "spectrogram"));
        model.reconstruct(trials, context, (speech, i) -> {
            Path audio = WholeFile.folder(folder).resolve(String.format(Locale.ROOT, "trial-%04d.wav", i + 1));
            Path spectrogram = FileNames.sibling(audio, ".npy");
            write(speech, audio, spectrogram);
            Trial trial = trials.get(i);
            String text = String.join(" ", trial.words());
            table.row(List.of(
                    trial.source().name(), (float) trial.span().start(), trial.block(), text, audio, spectrogram));
        });
        return table.toString();
    }

    private static void write(Synthesiser.Speech speech, Path audio, Path spectrogram) {
        Wav.write(audio, speech.audio(), MelScale.RATE);
        WholeFile.write(spectrogram, bytes -> {
            Npy.writeHeader(bytes, "f4", speech.mels().length / speech.bands(), speech.bands());
            Npy.writeFloats(bytes, speech.mels());
        });
    }
}
