package org.neuroengine.speech;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.Session;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.Speaker;
import org.neuroengine.speech.internal.run.TrainedModel;

/** Two subjects, each with two days, in whom the same pattern means different words. */
class DecoderTest extends Workbench {
    private static final int TRIAL = 50;
    private static final List<String> CHANNELS = List.of("ch1", "ch2", "ch3");
    private static final List<String> WORDS = List.of("a", "b", "c");

    private Path recordings() {
        Random random = new Random(0);
        StringBuilder table = new StringBuilder("recording,text,onset,duration,block,rate,subject,day\n");
        for (int session = 0; session < 4; session++) {
            String name = "s" + session + ".npy";
            npy(
                    name,
                    18 * TRIAL,
                    3,
                    (t, c) -> 0.3 * random.nextGaussian() + (t / TRIAL % 3 == c && t % TRIAL > 9 ? 2 : 0));
            String whose = (session < 2 ? "ann" : "bob") + "," + (session % 2 + 1);
            for (int i = 0; i < 18; i++) {
                String word = WORDS.get((i + session) % 3);
                table.append(String.join(",", name, word, "" + 0.5 * i, "0.5", i < 15 ? "1" : "2", "100", whose))
                        .append('\n');
            }
        }
        return text("trials.csv", table.toString());
    }

    private float[] piece(int session, int fromTrial, int toTrial) {
        return Arrays.copyOfRange(
                values(folder.resolve("s" + session + ".npy")), 3 * TRIAL * fromTrial, 3 * TRIAL * toTrial);
    }

    @Test
    void aCallerNamesTheSubjectAndTheDay() {
        Recipe recipe = recipe(
                "ctc",
                "name=none",
                "hidden=16",
                "filters=16",
                "layers=1",
                "frame_rate=20",
                "epochs=60",
                "batch_size=12",
                "learning_rate=0.03",
                "warmup_updates=0",
                "day_layers=true",
                "time_masks=0",
                "dropout=0",
                "average_decay=0");
        try (Decoder decoder =
                Decoder.load(train("run", recipe, recordings(), context).path(), device)) {
            assertThat(decoder.subjects()).containsExactly("ann", "bob");
            assertThat(decoder.days("bob")).containsExactly("1", "2");
            float[] samples = piece(0, 15, 16);
            Utterance utterance = Utterance.of(samples, CHANNELS, 100);
            for (int session = 0; session < 4; session++) {
                String subject = session < 2 ? "ann" : "bob";
                String day = String.valueOf(session % 2 + 1);
                assertThat(decoder.decode(utterance.by(subject).on(day))).isEqualTo(WORDS.get(session % 3));
                SpeechStream stream = decoder.stream(CHANNELS, 100, subject, day);
                stream.skip(piece(0, 0, 15));
                stream.push(samples);
                assertThat(stream.finish()).isEqualTo(WORDS.get(session % 3));
            }
            assertThat(decoder.decode(samples, CHANNELS, 100))
                    .as("the first subject's latest day")
                    .isEqualTo("b");
            assertThatThrownBy(() -> decoder.decode(utterance)).hasMessageContaining("ann, bob. Name one");
            assertThatThrownBy(() -> decoder.decode(utterance.by("cy"))).hasMessageContaining("not cy");
            assertThatThrownBy(() -> decoder.decode(utterance.by("ann").on("3")))
                    .hasMessageContaining("days 1, 2, and not for 3");
        }
    }

    @Test
    void anUtteranceWithItsSurroundingsHasTheFeaturesThatItHasInItsRecording() {
        Path data = recordings();
        Recipe recipe =
                recipe("quick", "steps=[{step: sliding-z-score, seconds: 4}]", "hidden=4", "layers=1", "epochs=1");
        TrainedModel model =
                TrainedModel.read(train("run", recipe, data, context).path());
        Utterance alone = Utterance.of(piece(2, 7, 8), CHANNELS, 100).by("bob");
        Utterance surrounded = alone.precededBy(piece(2, 2, 7)).followedBy(piece(2, 8, 13));
        float[] inside = features(model, trials(data, 100).get(2 * 18 + 7));
        assertThat(features(model, surrounded.trial(model))).containsExactly(inside, within(1e-4f));
        assertThat(Math.abs(features(model, alone.trial(model))[60] - inside[60]))
                .isGreaterThan(0.1f);
    }

    @Test
    void whatIsGivenAroundAnUtteranceIsItsBlock() {
        Recipe recipe = recipe("quick", "name=blocks", "hidden=4", "layers=1", "epochs=1");
        Path data = recordings();
        TrainedModel model =
                TrainedModel.read(train("run", recipe, data, context).path());
        Utterance last = Utterance.of(piece(2, 14, 15), CHANNELS, 100).by("bob").precededBy(piece(2, 0, 14));
        List<Trial> block = trials(data, 100).subList(2 * 18, 2 * 18 + 15);
        FloatBuffer inside =
                model.file().frontEnd().inputs(block, Map.of(), context).get(14).frames();
        assertThat(features(model, last.trial(model))[60]).isCloseTo(inside.get(inside.position() + 60), within(1e-4f));
    }

    @Test
    void trainingTakesTheDescribedPipelineUnlessASettingNamesOne() {
        recordings();
        Path data = text("set.yaml", "files: s0.npy\nrate: 100\npipeline: blocks");
        Training training = Training.of("wav2vec-quick").with("width", "4").with("epochs", "1");
        training.run(List.of(data), folder.resolve("described"), device, this);
        training.with("pipeline.name", "none").run(List.of(data), folder.resolve("named"), device, this);
        assertThat(List.of("described", "named"))
                .map(name -> TrainedModel.read(folder.resolve(name))
                        .recipe()
                        .pipeline()
                        .name())
                .containsExactly("blocks", "none");
    }

    private float[] features(TrainedModel model, Trial trial) {
        FloatBuffer frames = model.file()
                .frontEnd()
                .inputs(List.of(trial), Map.of(), context)
                .get(0)
                .frames();
        float[] values = new float[frames.remaining()];
        frames.get(frames.position(), values);
        return values;
    }

    @Test
    void aFlagFillsInWhatTheDataLeavesOpenAndContradictsNothing() {
        List<Trial> named = trials(recordings(), 100).subList(0, 1);
        List<Trial> unnamed = trials(folder.resolve("s0.npy"), 100);
        Session session = new Speaker("bob", "2").assign(unnamed).get(0).session();
        assertThat(List.of(session.subject(), session.day())).containsExactly("bob", "2");
        assertThat(Speaker.UNNAMED.assign(named)).isEqualTo(named);
        assertThatThrownBy(() -> new Speaker("bob", "").assign(named))
                .hasMessageContaining("its subject is ann, and --subject says bob");
    }
}
