package org.neuroengine.speech.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Adapter;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.scoring.ErrorRates;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.RunFolder;

class AdaptationTest extends Workbench {
    private static final int WORDS = 4;
    private static final int SAMPLES = 6;

    /** Each word raises a channel of its own. In the last block, that signal moves steadily to the next channel. */
    private Path drifting() {
        Random random = new Random(0);
        int[] words = random.ints(160 * WORDS, 0, 4).toArray();
        StringBuilder table = new StringBuilder("recording\tonset\tduration\tblock\trate\ttext\n");
        for (int trial = 0; trial < 160; trial++) {
            table.append("x.npy\t%d\t1\t%d\t%d\t".formatted(trial, trial < 80 ? 1 : 2, WORDS * SAMPLES));
            Arrays.stream(words, trial * WORDS, (trial + 1) * WORDS)
                    .forEach(word -> table.append("abcd".charAt(word)).append(' '));
            table.append('\n');
        }
        npy("x.npy", words.length * SAMPLES, 4, (t, channel) -> {
            double angle = Math.max(0, t / (80.0 * WORDS * SAMPLES) - 1) * Math.PI / 2;
            int word = words[t / SAMPLES];
            double level = channel == word ? Math.cos(angle) : channel == (word + 1) % 4 ? Math.sin(angle) : 0;
            return (t % SAMPLES < 4 ? level : 0) + 0.05 * random.nextGaussian();
        });
        return text("trials.tsv", table.toString());
    }

    private List<String> adapt(TrainedModel model, List<Trial> trials, Path out) {
        List<String> texts = new ArrayList<>();
        new Adaptation(new Adapter.Settings(0.02, 8), out)
                .run(model, context, open -> texts.addAll(open.texts(trials, context)));
        return texts;
    }

    private static double errorRate(List<Trial> trials, List<String> texts) {
        return ErrorRates.mean(
                trials.stream().map(Trial::words).toList(),
                texts.stream().map(text -> List.of(text.split(" "))).toList());
    }

    @Test
    void adaptingFollowsDriftWithoutTranscriptsAndChangesOnlyTheEmbeddingOfANewRun() throws IOException {
        Path data = drifting();
        String sizes =
                "pipeline.name=none frame_rate=12 filters=8 hidden=24 layers=1 dropout=0 channel_dropout=0 beam_width=4";
        String course = " epochs=25 batch_size=8 learning_rate=0.02 warmup_updates=0 weight_decay=0";
        RunFolder run = train("run", recipe("ctc", (sizes + course).split(" ")), data, context);
        byte[] stored = Files.readAllBytes(run.model());
        TrainedModel model = TrainedModel.read(run.path());
        List<Trial> later = trials(data, 24).subList(80, 160);
        List<String> fixed;
        try (OpenModel open = model.open(context)) {
            fixed = open.texts(later, context);
        }

        List<String> adapted = adapt(model, later, folder.resolve("adapted"));
        assertThat(errorRate(later, fixed)).isGreaterThan(0.3);
        assertThat(errorRate(later, adapted)).isLessThan(0.7 * errorRate(later, fixed));
        assertThat(adapt(
                        model,
                        later.stream().map(trial -> trial.withText("d d d")).toList(),
                        null))
                .isEqualTo(adapted);

        try (OpenModel open = model.open(context)) {
            assertThat(Documents.json(open.evaluate(later, context))).doesNotContain("adapted");
        }
        new Adaptation(new Adapter.Settings(0.02, 2), null)
                .run(
                        model,
                        context,
                        open -> assertThat(Documents.json(open.evaluate(later.subList(0, 4), context)))
                                .contains("\"adapted\":true"));

        ModelFile saved = TrainedModel.read(folder.resolve("adapted")).file();
        assertThat(saved.weights().keySet())
                .filteredOn(name -> !Arrays.equals(
                        saved.weights().get(name).values(),
                        model.file().weights().get(name).values()))
                .containsExactly("input.0.weight");
        assertThat(saved.provenance().countSeen(later)).isEqualTo(80);
        assertThatThrownBy(() -> adapt(model, later, run.path())).hasMessageContaining("exists already");
        assertThat(run.model()).hasBinaryContent(stored);
    }

    @Test
    void aNewDayAdaptsACopyOfTheLatestLayer() throws IOException {
        List<String> rows = Files.readAllLines(drifting());
        StringBuilder table = new StringBuilder("day\t" + rows.get(0) + "\n");
        for (int trial = 0; trial < 90; trial++) {
            table.append("d" + (2 + trial / 40) % 4 + "\t" + rows.get(1 + trial) + "\n");
        }
        Path data = text("days.tsv", table.toString());
        String small =
                "pipeline.name=none frame_rate=12 patch_seconds=0 smoothing_seconds=0 hidden=8 layers=1 batch_size=8 beam_width=4 updates=20 word_bonus=5";
        TrainedModel model = TrainedModel.read(train("run", recipe("card-gru", small.split(" ")), data, context)
                .path());
        adapt(model, trials(data, 24).subList(80, 90), folder.resolve("adapted"));

        ModelFile saved = TrainedModel.read(folder.resolve("adapted")).file();
        assertThat(saved.frontEnd().daysOf(0)).containsExactly("d0", "d2", "d3");
        assertThat(saved.provenance().adaptedTrials()).isEqualTo(10);
        model.file()
                .weights()
                .forEach((name, old) ->
                        assertThat(saved.weights().get(name).values()).isEqualTo(old.values()));
        assertThat(saved.weights().get("day.2.weight").values())
                .isNotEqualTo(saved.weights().get("day.1.weight").values());

        adapt(model, trials(folder.resolve("trials.tsv"), 24).subList(80, 82), folder.resolve("dayless"));
        assertThat(TrainedModel.read(folder.resolve("dayless"))
                        .file()
                        .frontEnd()
                        .daysOf(0))
                .containsExactly("d2", "d3");
        assertThat(notices).anyMatch(notice -> notice.contains("name no day"));
    }

    @Test
    void aModelWithNothingPrivateTransfersAndSaysWhatItDrops() {
        Path data = drifting();
        String small =
                "pipeline.name=none frame_rate=12 patch_seconds=0.01 smoothing_seconds=0.001 hidden=4 beam_width=1 day_layers=false whole_epochs=1 ";
        RunFolder origin =
                train("origin", recipe("card-gru", (small + "layers=2 updates=50 epochs=1").split(" ")), data, context);
        Recipe recipe = recipe("card-gru", (small + "layers=1").split(" "))
                .with("transfer.from", origin.path().toString());
        assertThat(train("moved", recipe, data, context).history()).content().hasLineCount(2);
        assertThat(String.join("\n", notices))
                .contains(
                        "after 2 updates, at the limit of training.epochs",
                        "patch_seconds does nothing",
                        "smoothing_seconds does nothing",
                        "input_epochs does nothing",
                        "no place for its encoder.1.");
    }

    @Test
    void aRunOfSoManyUpdatesCanEndInsideAnEpochAndBeExtendedFromThere() {
        Path data = drifting();
        String small =
                "pipeline.name=none frame_rate=12 patch_seconds=0 hidden=4 layers=1 batch_size=32 beam_width=1 updates=";
        RunFolder whole = train("whole", recipe("willett-gru", (small + 5).split(" ")), data, context);
        assertThat(whole.history()).content().hasLineCount(3);
        train("extended", recipe("willett-gru", (small + 2).split(" ")), data, context);
        RunFolder extended = train("extended", recipe("willett-gru", (small + 5).split(" ")), data, context);
        assertThat(extended.model()).hasSameBinaryContentAs(whole.model());
        assertThat(extended.history()).hasSameTextualContentAs(whole.history());
    }
}
