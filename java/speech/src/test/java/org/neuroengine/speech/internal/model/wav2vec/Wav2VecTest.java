package org.neuroengine.speech.internal.model.wav2vec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.nio.file.Path;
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
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Sensors;

class Wav2VecTest extends Workbench {
    private final Map<String, HostTensor> torch = tensors("pytorch/models.safetensors", "wav2vec.");
    private final Wav2Vec network = new Wav2Vec(
            new Parameters(device, 0),
            (Wav2VecSettings)
                    recipe("wav2vec", "width=6", "lags=3", "negatives=4").model(),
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
            int last = (Wav2Vec.LEAD + frame) * Wav2Vec.STRIDE + Wav2Vec.FIELD - 1;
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
        Wav2Vec trained =
                new ContextEncoder((Wav2VecSettings) recipe.model(), Sensors.of(4), file.weights()).network(device);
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

    @Test
    void negativesAreOtherFramesOfTheSameSegment() {
        int[] candidates = network.candidates(new int[] {5, 9}, 1, 0);
        assertThat(IntStream.of(candidates).filter(frame -> frame >= 0).count())
                .isEqualTo(5 * (network.predictions(5) + network.predictions(9)));
        for (int i = 0; i < candidates.length; i++) {
            int target = candidates[i / 5 * 5];
            if (i % 5 > 0 && target >= 0) {
                assertThat(candidates[i]).isNotEqualTo(target).isBetween(target < 5 ? 0 : 5, target < 5 ? 4 : 13);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 0.06, 0.12", "0.995, 0.2, 1"})
    void onlyAFutureThatCanBeForeseenIsPredicted(double memory, double least, double most) {
        Random random = new Random(0);
        double[] level = new double[4];
        Path data = npy("a.npy", 120_000, 4, (t, c) -> level[c] = memory * level[c] + random.nextGaussian());
        Recipe recipe = recipe("wav2vec-quick", "name=none", "rate=1000", "width=16", "epochs=8", "learning_rate=0.01");
        assertThat(train("run", recipe, data, context).readMetrics().test().get("contrastive_accuracy"))
                .isBetween(least, most);
    }
}
