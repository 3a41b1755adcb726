package org.neuroengine.speech.internal.model.ctc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.neuroengine.speech.Decoder;
import org.neuroengine.speech.SpeechStream;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.model.search.SentenceSearch;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.model.text.Streamer;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Input;

class CtcTest extends Workbench {
    @Test
    void aStreamGivesTheOfflineTextInAnyChunksAndNeverLooksAhead() {
        Path data = participant("a", 1, "4x4", 4);
        RunFolder run = train(
                "run",
                recipe(
                        "ctc",
                        "hidden=48",
                        "filters=24",
                        "layers=1",
                        "epochs=60",
                        "batch_size=4",
                        "learning_rate=0.01",
                        "warmup_updates=0"),
                data,
                context);
        float[] samples = Arrays.copyOf(values(data.resolve("block-1.npy")), 16 * 4000);
        try (Decoder decoder = Decoder.load(run.path(), device)) {
            String offline = decoder.decode(samples, decoder.channels(), 500);
            assertThat(offline).contains(" ");
            Map<Integer, String> partials = new HashMap<>();
            for (int chunk : new int[] {1, 10, 37, 1000, 4000}) {
                SpeechStream stream = decoder.stream(decoder.channels(), 500);
                List<String> said = new ArrayList<>();
                for (int at = 0; at < 4000; at += chunk) {
                    int end = Math.min(4000, at + chunk);
                    said.addAll(stream.push(Arrays.copyOfRange(samples, 16 * at, 16 * end)));
                    assertThat(partials.computeIfAbsent(end, key -> stream.partial()))
                            .isEqualTo(stream.partial());
                }
                said.add(stream.finish());
                assertThat(String.join(" ", said).strip()).isEqualTo(offline);
            }
        }
        batchesGiveWhatStreamsDoOnAnyThreads(run, data);
    }

    /** The short pause cuts trials into several sentences. */
    private void batchesGiveWhatStreamsDoOnAnyThreads(RunFolder run, Path data) {
        ModelFile file = ModelArchive.read(run.path()).with(Map.of("pause_seconds", "0.1", "best", "2"));
        List<Trial> trials = trials(data, 500);
        try (CtcModel model = new CtcModel(file, context)) {
            List<List<Guess>> alone =
                    model.transcribe(trials, new Context(device, 1, this)).guesses();
            assertThat(model.transcribe(trials, new Context(device, 5, this)).guesses())
                    .isEqualTo(alone);
            List<Input> inputs = file.frontEnd().inputs(trials, Map.of(), context);
            int pauses = 0;
            for (int i = 0; i < trials.size(); i++) {
                Streamer.Sentences stream = model.dictation(0, -1);
                List<List<Guess>> sentences =
                        new ArrayList<>(stream.push(inputs.get(i).frames()));
                pauses += sentences.size();
                sentences.add(stream.finish());
                assertThat(alone.get(i))
                        .usingRecursiveComparison()
                        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-3, Double.class)
                        .isEqualTo(SentenceSearch.joined(sentences));
            }
            assertThat(pauses).isGreaterThan(trials.size());
        }
    }

    @Test
    void aTargetThatCannotFitAndAWordThatCannotBeSpeltAreNamedUpFront() {
        Path data = participant("a", 1, "2x2", 2);
        assertThatThrownBy(() -> train("slow", recipe("ctc", "frame_rate=5"), data, context))
                .hasMessageContainingAll("line 2", "needs", "frame_rate");
        Recipe phonemes =
                recipe("ctc").with("lexicon", text("dict", "the DH AH\n").toString());
        assertThatThrownBy(() -> train("spelt", phonemes, data, context))
                .hasMessageContainingAll("line 2", "cannot spell");
    }
}
