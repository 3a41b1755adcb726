package org.neuroengine.speech.internal.model.wav2vec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Scope;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Sensors;

class Wav2VecTest extends Workbench {
    private final Map<String, HostTensor> torch = tensors("pytorch/models.safetensors", "wav2vec.");
    private final Wav2Vec network = new Wav2Vec(
            new Parameters(device, 0),
            (Wav2VecSettings) recipe("wav2vec", "width=6", "lags=3", "negatives=4", "compression=log")
                    .model(),
            Sensors.of(3));

    @Test
    void aStepAgreesWithPyTorch() {
        float[] drawn = torch.get("candidates").values();
        Batch<Input> batch = Batch.forTesting(
                List.of(new Input(FloatBuffer.wrap(torch.get("x").values()), 3)));
        agreesWithPyTorch(
                torch,
                network.parameters(),
                () -> network.losses(
                                batch,
                                lengths -> IntStream.range(0, drawn.length)
                                        .map(i -> (int) drawn[i])
                                        .toArray())
                        .get("loss"));
    }

    @Test
    void aSampleChangesTheContextThatEndsOnItAndNoneBefore() {
        Function<float[], float[]> contexts = x -> {
            try (Scope scope = device.scope()) {
                return network.contextsAfterLead(0, device.sequences(List.of(FloatBuffer.wrap(x)), 3))
                        .frames()
                        .toFloats();
            }
        };
        float[] samples = torch.get("x").values();
        for (int frame = 0; frame < 6; frame++) {
            float[] changed = samples.clone();
            int last = (6 + frame) * 30 + 37;
            Arrays.fill(changed, 3 * last, changed.length, 9);
            assertThat(Arrays.mismatch(contexts.apply(samples), contexts.apply(changed)) / 6)
                    .isEqualTo(frame);
        }
    }

    @Test
    void aDecoderReadsZScoredVectors() {
        Random random = new Random(0);
        Path data = npy("a.npy", 60_000, 4, (t, c) -> random.nextGaussian());
        Recipe recipe = recipe("wav2vec-quick", "name=none", "rate=1000", "width=5", "epochs=1");
        ModelFile file = ModelArchive.read(train("run", recipe, data, context).model());
        Wav2VecSettings settings = (Wav2VecSettings) recipe.model();
        Wav2Vec trained = new ContextEncoder(settings, TimeScale.of(settings, 1000), Sensors.of(4), file.weights())
                .network(device);
        float[] fresh = new float[60_000 * 4];
        IntStream.range(0, fresh.length).forEach(i -> fresh[i] = (float) random.nextGaussian());
        try (Scope scope = device.scope()) {
            Moments moments = new Moments(5)
                    .add(trained.contextsAfterLead(0, device.sequences(List.of(FloatBuffer.wrap(fresh)), 4))
                            .frames()
                            .toFloats());
            assertThat(moments.means()).containsExactly(new double[5], within(0.2));
            assertThat(moments.deviations()).containsExactly(new double[] {1, 1, 1, 1, 1}, within(0.2));
        }
    }

    private Path noise(String name, int samples, double memory) {
        Random random = new Random(name.hashCode());
        double[] level = new double[4];
        return npy(name, samples, 4, (t, c) -> level[c] = memory * level[c] + random.nextGaussian());
    }

    private Map<String, Double> scores(ModelFile file, Path data, double rate) {
        try (Wav2VecModel model = new Wav2VecModel(file, device)) {
            return model.test(trials(data, rate), context).scores().test();
        }
    }

    /** Short segments leave the most to gain from ruling out what was read. The standard error is 0.2 points. */
    @ParameterizedTest
    @CsvSource({"1000, 600", "100, 120", "50, 600"})
    void whiteNoiseScoresChance(int rate, int segment) {
        Recipe recipe = recipe(
                "wav2vec-quick",
                "name=none",
                "rate=" + rate,
                "width=8",
                "epochs=3",
                "batch_size=4",
                "white_noise=0",
                "learning_rate=0.02",
                "segment_samples=" + segment);
        RunFolder run = train("run", recipe, noise("a.npy", 60 * rate, 0), context);
        Map<String, Double> scores = scores(ModelArchive.read(run.model()), noise("b.npy", 300 * rate, 0), rate);
        assertThat(scores.get(Wav2Vec.ACCURACY)).isCloseTo(1 / 11.0, within(0.007));
        assertThat(scores.get("contrastive_loss")).isGreaterThan(Math.log(11) / Math.log(2) - 0.005);
    }

    @Test
    void aFutureThatCanBeForeseenIsPredicted() {
        Recipe recipe = recipe("wav2vec-quick", "name=none", "rate=100", "width=16", "epochs=8", "learning_rate=0.01");
        Metrics metrics =
                train("run", recipe, noise("a.npy", 6000, 0.95), context).readMetrics();
        assertThat(metrics.test().get(Wav2Vec.ACCURACY)).isGreaterThan(0.4);
        assertThat(metrics.trials()).as("held-out segments").isOne();
        List<Double> interval = metrics.intervals().get(Wav2Vec.ACCURACY);
        assertThat(metrics.test().get(Wav2Vec.ACCURACY)).isStrictlyBetween(interval.get(0), interval.get(1));
        assertThat(notices).contains("A context vector every 10.0 ms reads 70 ms, and predicts 20 to 50 ms ahead.");
    }

    @Test
    void segmentsTooShortForTheNegativesAreLengthened() {
        Recipe recipe = recipe("wav2vec", "name=none", "rate=3000", "width=4", "epochs=1", "segment_samples=600");
        assertThat(train("run", recipe, noise("a.npy", 20_000, 0), context)
                        .readMetrics()
                        .test())
                .containsKey(Wav2Vec.ACCURACY);
        assertThat(notices).anyMatch(notice -> notice.startsWith("Segments are 0.59 s or more, and not 0.20 s"));
    }

    /** Each recording is a block of one trial, and a row is its subject and its text. */
    private List<String> pretrainedBlocks(List<String> rows, String... settings) {
        StringBuilder table = new StringBuilder("recording,block,subject,text\n");
        for (int i = 1; i <= rows.size(); i++) {
            noise(i + ".npy", 1000, 0);
            table.append(i + ".npy," + i + "," + rows.get(i - 1) + "\n");
        }
        List<Trial> trials = trials(text("trials.csv", table.toString()), 100);
        return Split.blocks(Stretches.of(trials, recipe("wav2vec", settings), context));
    }

    @Test
    void transcribedRecordingsAreLeftOutWhereASubjectHasOthers() {
        List<String> mixed = List.of("a,", "a,", "a,yes", "a,no");
        assertThat(pretrainedBlocks(mixed)).containsExactly("1", "2");
        assertThat(pretrainedBlocks(mixed, "test_blocks=4")).containsExactly("1", "2");
        assertThat(pretrainedBlocks(mixed, "test_blocks=2,4")).containsExactly("1");
        assertThat(pretrainedBlocks(mixed, "test_blocks=4", "revision=1")).containsExactly("1", "2", "3");
        List<String> two = List.of("a,", "a,yes", "b,yes", "b,no");
        assertThat(pretrainedBlocks(two)).containsExactly("1", "3");
        assertThat(pretrainedBlocks(two, "test_blocks=3")).containsExactly("1", "4");
    }

    @Test
    void aDecodersTestTrialsInformNoZScoreOfTheirRecording() {
        Path table = text("trials.csv", "recording,onset,duration,block,text\na.npy,0,19,1,yes\na.npy,21,9,2,no\n");
        Recipe recipe = recipe("wav2vec-quick", "name=none", "z_score=recording", "rate=100", "width=4", "epochs=1");
        List<float[]> weights = new ArrayList<>();
        for (int gain : new int[] {1, 5}) {
            Random random = new Random(0);
            npy("a.npy", 3000, 2, (t, c) -> random.nextGaussian() * (t < 2100 ? 1 : gain));
            RunFolder run = train("run" + gain, recipe, table, context);
            weights.add(ModelArchive.read(run.model())
                    .weights()
                    .get("predictor.weight")
                    .values());
        }
        assertThat(weights.get(1)).isEqualTo(weights.get(0));
    }

    @Test
    void aRunFromAStoredModelKeepsItsNetwork() {
        Recipe recipe = recipe("wav2vec-quick", "width=4", "lags=2", "input_epochs=1", "whole_epochs=0")
                .with("transfer.from", testData("format-1/wav2vec.safetensors").toString());
        Path data = testData("format-1/data/silent.tsv");
        Recipe kept =
                ModelArchive.read(train("run", recipe, data, context).model()).recipe();
        assertThat(kept.model())
                .isEqualTo(ModelArchive.read(testData("format-1/wav2vec.safetensors"))
                        .recipe()
                        .model());
        assertThat(kept.pipeline().zScore()).isEqualTo("training");
        assertThat(notices).anyMatch(notice -> notice.startsWith("A context vector every 60.0 ms"));

        train("run", recipe.with("transfer.whole_epochs", 1), data, context);
        assertThat(notices).anyMatch(notice -> notice.startsWith("Resuming"));
    }
}
