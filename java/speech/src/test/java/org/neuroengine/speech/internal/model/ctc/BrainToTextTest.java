package org.neuroengine.speech.internal.model.ctc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.engine.Gradients;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Step;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.store.Archive;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Learner;
import org.neuroengine.speech.internal.training.Network;
import org.neuroengine.speech.internal.training.Sensors;

class BrainToTextTest extends Workbench {
    private static final int CHANNELS = 3;
    private static final int[] LENGTHS = {61, 47, 56};
    private static final int[][] TARGETS = {{2, 1, 3, 3}, {4}, {3, 1, 2}};
    private static final String STILL =
            "dropout=0 input_dropout=0 white_noise=0 offset_noise=0 time_masks=0 channel_dropout=0 learned_masks=0 cut_seconds=0"
                    + " tempo=0 contrast=0";

    /** At the sizes of test-data/pytorch/brain_to_text.py. */
    private static Recipe small(String name, String changes) {
        String sizes =
                name.equals("transformer") ? "layers=2 filters=6 hidden=7 heads=2 head_size=4" : "layers=2 hidden=4";
        return recipe(name, (sizes + " " + changes).strip().split(" "));
    }

    private static Function<Parameters, CtcNetwork> architecture(Recipe recipe) {
        Sensors sensors = new Sensors(List.of(CHANNELS), recipe.training().dayLayers() ? List.of(0, 0) : List.of());
        return parameters ->
                new CtcNetwork(parameters, (CtcSettings) recipe.model(), new CtcNetwork.Sizes(sensors, 50, 5));
    }

    private static List<Sentence> sentences(Recipe recipe, float[] x) {
        List<Sentence> sentences = new ArrayList<>();
        for (int i = 0, start = 0; i < LENGTHS.length; start += LENGTHS[i++]) {
            FloatBuffer frames =
                    FloatBuffer.wrap(x, start * CHANNELS, LENGTHS[i] * CHANNELS).slice();
            int day = recipe.training().dayLayers() ? i % 2 : -1;
            sentences.add(new Sentence(new Input(frames, CHANNELS, 0, day, null), TARGETS[i], null, null));
        }
        return sentences;
    }

    private static List<Sentence> sentences(Recipe recipe) {
        return sentences(
                recipe,
                tensors("pytorch/brain-to-text.safetensors", "card-gru.")
                        .get("x")
                        .values());
    }

    @ParameterizedTest
    @CsvSource({
        "willett-gru, l2=0.05",
        "card-gru, weight_decay=0.5 clip_norm=1",
        "transformer, weight_decay=0.5",
        "ctc-offline, filters=5 clip_norm=0.5 average_decay=0"
    })
    void oneStepGivesPyTorchsLossGradientsAndWeights(String name, String penalties) {
        Map<String, HostTensor> torch = tensors("pytorch/brain-to-text.safetensors", name + ".");
        Recipe recipe = small(name, STILL + " " + penalties);
        List<Sentence> batch = sentences(recipe, torch.get("x").values());
        try (Learner<Sentence, CtcNetwork> learner = new Learner<>(architecture(recipe), recipe, context)) {
            CtcNetwork network = learner.averaged();
            Batch<Sentence> whole = Batch.forTraining(batch, 0, batch.size(), 0, recipe.augmentation());
            agreesWithPyTorch(
                    torch, network.parameters(), () -> network.losses(whole).get(Network.LOSS));
            learner.step(batch, List.of());
            Map<String, HostTensor> after = Archive.under("after.", torch);
            network.parameters()
                    .save()
                    .forEach((key, weights) -> assertThat(weights.values())
                            .as(key)
                            .containsExactly(after.get(key).values(), within(2e-6f)));
        }
    }

    @ParameterizedTest
    @CsvSource({"ctc, ''", "card-gru, ''", "transformer, ''", "transformer, attention_seconds=0.3 patch_seconds=0.16"})
    void aStreamGivesTheFramesOfTheWholeInputAndAfterAPauseThoseOfItsRest(String name, String changes) {
        Recipe recipe = small(name, changes);
        CtcNetwork network = architecture(recipe).apply(new Parameters(device, 1));
        Input input = sentences(recipe).get(0).input();
        int skipped = 3 * network.framing().stride() * CHANNELS;
        Input rest = input.with(input.frames().slice(skipped, input.frames().remaining() - skipped));
        List<List<float[]>> offline = Emissions.of(network, List.of(input, rest));
        for (int chunk : new int[] {1, 7, 61}) {
            assertSame(streamed(network, input, chunk, -1), offline.get(0));
            assertSame(
                    streamed(network, input, chunk, 3),
                    Stream.concat(offline.get(0).stream().limit(3), offline.get(1).stream())
                            .toList());
        }
    }

    private static List<float[]> streamed(CtcNetwork network, Input input, int chunk, int pauseAfter) {
        FrameStream stream = new FrameStream(network, input);
        List<float[]> frames = new ArrayList<>();
        for (int at = 0; at < input.length(); at += chunk) {
            FloatBuffer part = input.frames().slice(at * CHANNELS, Math.min(chunk, input.length() - at) * CHANNELS);
            while (stream.fill(part)) {
                frames.add(stream.next());
                if (frames.size() == pauseAfter) {
                    stream.forgetThePast();
                }
            }
        }
        while (stream.hasPatch()) {
            frames.add(stream.next());
        }
        return frames;
    }

    private static void assertSame(List<float[]> actual, List<float[]> expected) {
        assertThat(actual).hasSameSizeAs(expected).hasSizeGreaterThan(8);
        for (int t = 0; t < actual.size(); t++) {
            assertThat(actual.get(t)).containsExactly(expected.get(t), within(1e-5f));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"willett-gru", "card-gru", "transformer", "ctc-offline"})
    void withEveryAugmentationOnEachWeightLearnsAndPartsAddUpToTheBatch(String name) {
        Recipe recipe = small(name, name.equals("transformer") ? "learned_masks=3 learned_mask_share=0.3" : "");
        CtcNetwork network =
                architecture(recipe).apply(new Parameters(device, 1)).initialised(1, 0.5);
        List<Sentence> batch = sentences(recipe);
        try (Step step = device.step()) {
            double parts = loss(network, recipe, batch, 0, 1) + loss(network, recipe, batch, 1, 3);
            assertThat(parts).isCloseTo(loss(network, recipe, batch, 0, 3), within(1e-4));
            Gradients gradients =
                    step.gradients(network.losses(Batch.forTraining(batch, 0, 3, 5, recipe.augmentation()))
                            .get(Network.LOSS));
            network.parameters()
                    .named()
                    .forEach((key, weights) -> assertThat(
                                    gradients.of(weights).abs().sum().item())
                            .as(key)
                            .isPositive());
        }
    }

    private double loss(CtcNetwork network, Recipe recipe, List<Sentence> batch, int from, int to) {
        try (Scope scope = device.scope()) {
            return network.losses(Batch.forTraining(batch, from, to, 5, recipe.augmentation()))
                    .get(Network.LOSS)
                    .item();
        }
    }

    @Test
    void neitherACutNorAFasterTempoLeavesATargetTooFewFrames() {
        Recipe recipe = small("card-gru", "cut_seconds=0.2 tempo=0.5");
        CtcNetwork network = architecture(recipe).apply(new Parameters(device, 1));
        int[] oneForEachFrame = {1, 2, 1, 2, 1, 2, 1, 2, 1};
        List<Sentence> tight = List.of(new Sentence(sentences(recipe).get(1).input(), oneForEachFrame, null, null));
        assertThat(network.framing().frames(LENGTHS[1])).isEqualTo(oneForEachFrame.length);
        for (int seed = 0; seed < 20; seed++) {
            try (Scope scope = device.scope()) {
                assertThat(network.losses(Batch.forTraining(tight, 0, 1, seed, recipe.augmentation()))
                                .get(Network.LOSS)
                                .item())
                        .isFinite();
            }
        }
    }

    @Test
    void onlyChannelsThatMoveTogetherCountAsASpectrum() {
        Recipe recipe = recipe("ctc-offline");
        float[] x = tensors("pytorch/brain-to-text.safetensors", "card-gru.")
                .get("x")
                .values();
        float[] raised = new float[x.length];
        float[] shared = new float[x.length];
        for (int i = 0; i < x.length; i++) {
            raised[i] = x[i] + 10;
            shared[i] = x[i - i % CHANNELS] + 0.3f * x[i];
        }
        assertThat(Distortion.areSmoothAcrossChannels(sentences(recipe, raised)))
                .isFalse();
        assertThat(Distortion.areSmoothAcrossChannels(sentences(recipe, shared)))
                .isTrue();
    }

    @Test
    void recurrentWeightsStartOrthonormalAndEvenlySpread() {
        Recipe recipe = small("willett-gru", "hidden=48");
        float[] weights = architecture(recipe)
                .apply(new Parameters(device, 1))
                .initialised(1, 0)
                .parameters()
                .save()
                .get("encoder.1.weight")
                .values();
        int start = weights.length - 48 * 144;
        for (int a = 0; a < 48; a++) {
            for (int b = 0; b <= a; b++) {
                double dot = 0;
                for (int i = 0; i < 144; i++) {
                    dot += weights[start + a * 144 + i] * weights[start + b * 144 + i];
                    assertThat(Math.abs(weights[start + a * 144 + i]) < 5 / Math.sqrt(144))
                            .isTrue();
                }
                assertThat(dot).isCloseTo(a == b ? 1 : 0, within(1e-5));
            }
        }
    }

    @Test
    void theSchedulesAreThePublishedOnes() {
        Recipe.Training card = recipe("card-gru").training();
        assertThat(card.length(170)).isEqualTo(120_000);
        assertThat(card.rateAt(999, 120_000)).isEqualTo(0.005);
        assertThat(card.rateAt(120_000, 120_000)).isCloseTo(0.0001, within(1e-12));
        assertThat(recipe("card-gru", "epochs=2").training().length(170)).isEqualTo(340);
        Recipe.Training transformer = recipe("transformer").training();
        assertThat(transformer.rateAt(150 * 138 - 1, transformer.length(138))).isEqualTo(0.001);
        assertThat(transformer.rateAt(150 * 138, transformer.length(138))).isCloseTo(0.0001, within(1e-12));
    }
}
