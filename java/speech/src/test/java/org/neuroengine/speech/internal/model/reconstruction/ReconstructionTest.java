package org.neuroengine.speech.internal.model.reconstruction;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.formats.SharedData;
import org.neuroengine.formats.internal.wav.Wav;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.audio.Rendition;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.pipeline.Grid;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.Preparation;
import org.neuroengine.speech.internal.simulation.Simulation;
import org.neuroengine.speech.internal.simulation.Simulator;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Sensors;

class ReconstructionTest extends Workbench {
    @ParameterizedTest
    @ValueSource(strings = {"mlp", "densenet", "seq2seq"})
    void aStepAgreesWithPyTorch(String name) {
        Map<String, HostTensor> torch = tensors("pytorch/models.safetensors", name + ".");
        Recipe recipe = recipe(
                name,
                "mels=4",
                "dropout=0",
                "width=7",
                "growth=3",
                "bottleneck=true",
                "encoder_layers=2",
                "decoder_layers=2");
        Reconstructor network = new Reconstructor(
                new Parameters(device, 0), (ReconstructionSettings) recipe.model(), Sensors.of(5), 0, 9);
        List<Frame> frames = IntStream.range(0, 6)
                .mapToObj(i -> new Frame(
                        new Input(FloatBuffer.wrap(torch.get("x").values(), 45 * i, 45), 5),
                        FloatBuffer.wrap(torch.get("y").values(), 4 * i, 4)))
                .toList();
        agreesWithPyTorch(
                torch,
                network.parameters(),
                () -> network.losses(Batch.forTraining(frames, 0, 6, 0, Recipe.Augmentation.NONE))
                        .get("loss"));
    }

    private Path digits(boolean ignored) {
        new Simulator(new Simulation(
                        1,
                        new Grid(6, 6),
                        500,
                        1,
                        8,
                        0,
                        0,
                        new Simulation.Options(SharedData.path("spoken-digits"), null, ignored, false)))
                .write(folder.resolve("digits"), context);
        return folder.resolve("digits");
    }

    @Test
    void spokenDigitsAreReconstructedAndNoiseInTheirPlaceIsNotIdentified() {
        Path data = digits(false);
        RunFolder run = train("run", recipe("mlp", "epochs=15", "test_blocks=7,8"), data, context);
        assertThat(run.readMetrics().test().get("pearson")).isGreaterThan(0.7);
        assertThat(run.readMetrics().bounds().get("word_accuracy").get("p_permutation"))
                .isLessThan(0.05);

        List<Trial> test = Split.select(trials(data, 1), List.of("7", "8"));
        Random random = new Random(0);
        Map<Trial, float[]> noise = new HashMap<>();
        try (ReconstructionModel model = new ReconstructionModel(ModelArchive.read(run.path()), device)) {
            for (Rendition rendition : model.render(test, Map.of(), context)) {
                float[] frames = rendition.network().frames();
                IntStream.range(0, frames.length).forEach(i -> frames[i] = (float) random.nextGaussian() / 3);
                noise.put(rendition.trial(), frames);
            }
            assertThat(model.test(test, noise, context)
                            .scores()
                            .bounds()
                            .get("word_accuracy")
                            .get("p_permutation"))
                    .isGreaterThan(0.05);
        }
    }

    @Test
    void cortexThatIgnoresTheSpeechScoresChance() {
        Metrics metrics = train("run", recipe("linear", "test_blocks=7,8"), digits(true), context)
                .readMetrics();
        assertThat(metrics.bounds())
                .containsKeys("pearson", "common_pearson", "word_accuracy")
                .allSatisfy((measure, bounds) ->
                        assertThat(bounds.get("p_permutation")).as(measure).isGreaterThan(0.01));
    }

    @ParameterizedTest
    @CsvSource({"40, 0.97, 1", "4, 0.3, 0.95"})
    void aCoarseTargetMetPerfectlyFallsShortOnTheCommonMeasure(int mels, double least, double most) {
        Path data = participant("a", 1, "2x2", 2);
        RunFolder run = train("run", recipe("linear", "mels=" + mels, "validation=true"), data, context);
        List<Trial> test = Split.select(trials(data, 1), List.of("2")).subList(0, 1);
        try (ReconstructionModel model = new ReconstructionModel(ModelArchive.read(run.path()), device)) {
            float[] perfect =
                    model.render(test, Map.of(), context).get(0).truth().frames();
            Map<String, Double> scores = model.test(test, Map.of(test.get(0), perfect), context)
                    .scores()
                    .test();
            assertThat(scores.get("pearson")).isBetween(least, most);
        }
    }

    @Test
    void noTrainingWindowReachesATestWindow() {
        npy("a.npy", 1000, 1, (t, c) -> t);
        Random random = new Random(0);
        float[] hiss = new float[80_000];
        IntStream.range(0, hiss.length).forEach(i -> hiss[i] = random.nextFloat() - 0.5f);
        Wav.write(folder.resolve("a.wav"), hiss, 2000);
        List<Trial> trials = trials(
                text(
                        "a.csv",
                        "recording,audio,onset,duration\na.npy,a.wav,0,20\na.npy,a.wav,20,2\na.npy,a.wav,22,17\n"),
                25);
        Split split = new Split(List.of(trials.get(0), trials.get(2)), List.of(trials.get(1)));
        Recipe recipe = recipe("linear", "name=none");
        Job job = new Preparation(recipe, split, context).job(new RunFolder(folder), () -> {});
        Excerpts excerpts = new Excerpts(
                job.frontEnd(), Targets.fit((ReconstructionSettings) recipe.model(), 25, split, context), 9, context);
        Function<Split, Set<Float>> read = part -> excerpts.frames(part).stream()
                .flatMap(frame -> IntStream.range(0, 9).mapToObj(frame.input().frames()::get))
                .collect(Collectors.toSet());
        assertThat(read.apply(split))
                .hasSizeGreaterThan(900)
                .doesNotContainAnyElementsOf(read.apply(new Split(split.test(), List.of())));
    }
}
