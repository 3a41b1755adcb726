package org.neuroengine.speech.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neuroengine.formats.internal.wav.Wav;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.model.audio.Synthesiser;
import org.neuroengine.speech.internal.model.kinds.Kinds;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.model.text.Rescorer;
import org.neuroengine.speech.internal.model.text.Streamer;
import org.neuroengine.speech.internal.model.text.Transcriber;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.store.RunFolder;

/** Every kind of model learns a signal that is there, and scores chance where there is none, or under a control. */
class ChanceTest extends Workbench {
    private static final int WORDS = 12;
    private static final int TRIALS = 12 * WORDS;
    private static final int FRAMES = 40; // of a trial, at 100 Hz
    private static final int AUDIO_RATE = 8000;

    /** For each kind, a recipe and the changes that let it learn in a moment. */
    private static final Map<String, String> SMALL = Map.of(
            "encoder-decoder",
                    "quick hidden=16 filters=16 layers=1 epochs=12 learning_rate=0.02 auxiliary=none white_noise=0 average_decay=0",
            "ctc",
                    "ctc hidden=16 filters=16 layers=1 frame_rate=10 epochs=25 learning_rate=0.03 warmup_updates=0 time_masks=0 average_decay=0",
            "hmm", "hmm components=12 window_frames=2",
            "reconstruction", "linear components=12 window_seconds=0.08 mels=20 feature_rate=25 validation=true",
            "wav2vec",
                    "wav2vec-quick width=16 lags=2 epochs=4 learning_rate=0.01 warmup_updates=0 segment_samples=600 feature_rate=null");

    private static final Map<Capability, Class<?>> ROLES = Map.of(
            Capability.TEXT, Transcriber.class,
            Capability.AUDIO, Synthesiser.class,
            Capability.STREAMING, Streamer.class,
            Capability.RESCORING, Rescorer.class);

    static Stream<String> kinds() {
        return Kinds.ALL.stream().map(kind -> ModelSettings.kind(kind.settings()));
    }

    /** A word has a tone, a phoneme, and with any {@code gain} a channel of its own. The last third is held out. */
    private Path data(String name, double gain) {
        List<Integer> words = new ArrayList<>();
        StringBuilder table = new StringBuilder("recording,onset,duration,text,block,rate,audio,phonemes\n");
        StringBuilder phonemes = new StringBuilder("onset\tduration\tphoneme\n");
        Random random = new Random(1);
        for (int i = 0; i < TRIALS; i++) {
            words.add(random.nextInt(WORDS));
            char word = (char) ('a' + words.get(i));
            table.append(name + ".npy," + 0.4 * i + ",0.4," + word + "," + (1 + 3 * i / TRIALS) + ",100,a.wav,a.tsv\n");
            phonemes.append(0.4 * i + "\t0.4\t" + word + "\n");
        }
        npy(
                name + ".npy",
                (TRIALS + 3) * FRAMES,
                WORDS,
                (t, c) -> random.nextGaussian() + (t < TRIALS * FRAMES && words.get(t / FRAMES) == c ? gain : 0));
        int samplesEach = FRAMES * AUDIO_RATE / 100;
        float[] audio = new float[(TRIALS + 3) * samplesEach];
        for (int t = 0; t < TRIALS * samplesEach; t++) {
            double hz = 200 * Math.pow(1.28, words.get(t / samplesEach));
            audio[t] = (float) (0.3 * Math.sin(2 * Math.PI * hz * t / AUDIO_RATE) + 0.01 * random.nextGaussian());
        }
        Wav.write(folder.resolve("a.wav"), audio, AUDIO_RATE);
        text("a.tsv", phonemes.toString());
        return text(name + ".csv", table.toString());
    }

    /** How far the main score lies from chance. */
    private static double lead(Metrics metrics) {
        String measure = metrics.test().keySet().iterator().next();
        return Math.abs(metrics.test().get(measure) - metrics.chance().get(measure));
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void onlyASignalBeatsChance(String name) {
        assertThat(SMALL).as("a new kind needs a row").containsKey(name);
        String[] words = SMALL.get(name).split(" ");
        Recipe recipe =
                recipe(words[0], Arrays.copyOfRange(words, 1, words.length)).with("pipeline.name", "none");
        ModelKind kind = Kinds.of(recipe);
        Path signal = data("signal", 6);

        RunFolder run = train("signal", recipe, signal, context);
        Metrics learnt = run.readMetrics();
        assertThat(learnt.beatsChance(learnt.test().keySet().iterator().next()))
                .as("%s", learnt)
                .isTrue();
        assertThat(learnt.intervals().keySet()).isEqualTo(learnt.test().keySet());
        try (Model model = kind.open(ModelArchive.read(run.path()), context)) {
            ROLES.forEach(
                    (capability, role) -> assertThat(role.isInstance(model)).isEqualTo(kind.can(capability)));
        }

        List<RunFolder> blind = new ArrayList<>();
        blind.add(train("noise", recipe, data("noise", 0), context));
        blind.add(train("length-only", recipe.with("data.control", "length-only"), signal, context));
        if (kind.can(Capability.TEXT)) {
            blind.add(train("shuffled", recipe.with("data.control", "shuffled-labels"), signal, context));
        }
        for (RunFolder control : blind) {
            assertThat(lead(control.readMetrics()))
                    .as("%s: %s", control.path().getFileName(), control.readMetrics())
                    .isLessThan(lead(learnt) / 4);
        }
    }

    @Test
    void anEncoderDecoderSaysWhenMostHeldOutSentencesAreNew() throws IOException {
        Path data = data("signal", 6);
        Recipe recipe = recipe("quick", "name=none", "hidden=4", "layers=1", "epochs=1", "auxiliary=none");
        train("repeated", recipe, data, context);
        assertThat(notices).noneMatch(notice -> notice.contains("ctc suits"));
        Files.writeString(data, Files.readString(data).replace(",3,100,", " z,3,100,"));
        train("new", recipe, data, context);
        assertThat(notices)
                .anyMatch(notice -> notice.startsWith("48 of the 48 held-out") && notice.contains("ctc suits"));
    }
}
