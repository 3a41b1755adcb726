package org.neuroengine.speech.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.speech.Decoder;
import org.neuroengine.speech.Training;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.training.Sensors;

class TransferTest extends Workbench {
    private static Map<String, List<Float>> weights(RunFolder run, String pattern) {
        Map<String, List<Float>> chosen = new TreeMap<>();
        ModelArchive.read(run.path())
                .weights()
                .forEach((name, tensor) -> chosen.put(
                        name,
                        IntStream.range(0, tensor.values().length)
                                .mapToObj(i -> tensor.values()[i])
                                .toList()));
        chosen.keySet().removeIf(name -> !name.matches(pattern));
        return chosen;
    }

    @ParameterizedTest
    @CsvSource({"quick, hidden", "ctc, hidden", "wav2vec-quick, width"})
    void theFirstPhaseChangesOnlyTheNewParticipantsLayers(String name, String size) {
        Recipe recipe = recipe(name, size + "=8", "epochs=2", "input_epochs=2", "weight_decay=0.1");
        RunFolder first = train("first", recipe, participant("a", 1, "2x2", 2), context);
        Path other = participant("b", 2, "2x3", 2);
        Recipe onward = recipe.with("from", first.path().toString());
        RunFolder frozen = train("frozen", onward.with("whole_epochs", 0), other, context);
        RunFolder whole = train("whole", onward.with("whole_epochs", 2), other, context);

        String shared = "(?!input|auxiliary).*";
        assertThat(weights(frozen, shared)).isNotEmpty().isEqualTo(weights(first, shared));
        assertThat(weights(whole, shared)).isNotEqualTo(weights(first, shared));
        assertThat(ModelArchive.read(frozen.path()).frontEnd().sensors().widths())
                .containsExactly(6);
    }

    @Test
    void subjectsTrainTogetherWithALayerEachAndOneForEachDay() {
        List<Path> data = List.of(participant("a", 1, "2x2", 2), participant("b", 2, "2x3", 2));
        Training.of("quick")
                .with("epochs", "2")
                .with("day_layers", "true")
                .run(data, folder.resolve("run"), device, this);
        ModelFile file = ModelArchive.read(folder.resolve("run"));
        assertThat(file.frontEnd().sensors()).isEqualTo(new Sensors(List.of(4, 6), List.of(0, 1)));
        assertThat(file.weights().get("day.1.weight").values()).hasSize(36).doesNotContain(0);
        assertThat(new RunFolder(folder.resolve("run")).readMetrics().trials()).isEqualTo(8);
    }

    @Test
    void aModelOnContextVectorsNeedsNoOtherFile() throws IOException {
        Path data = participant("a", 1, "2x2", 3);
        RunFolder pretrained = train("pretrained", recipe("wav2vec-quick", "width=8", "epochs=1"), data, context);
        RunFolder run = train(
                "run",
                recipe("quick", "epochs=3").with("features", pretrained.path().toString()),
                data,
                context);
        Files.delete(pretrained.model());
        assertThat(run.readMetrics().trainedOn()).isZero();
        try (Decoder decoder = Decoder.load(run.model(), device)) {
            assertThat(decoder.decode(data, this).subList(8, 12))
                    .isEqualTo(Table.read(run.predictions(), "text").rows().stream()
                            .map(row -> row.text("prediction"))
                            .toList());
        }
    }
}
