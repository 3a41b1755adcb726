package org.neuroengine.speech.internal.model.encoderdecoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.neuroengine.engine.Adam;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.GradientCheck;
import org.neuroengine.engine.Gradients;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Step;
import org.neuroengine.engine.Tensor;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.store.Archive;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Sensors;

class EncoderDecoderTest extends Workbench {
    private static final int[] LENGTHS = {7, 3, 12, 4};
    private static final int[][] WORDS = {{3, 4}, {5}, {6, 2, 3, 3}, {4, 6}};
    private static final EncoderDecoder.Sizes SIZES = new EncoderDecoder.Sizes(Sensors.of(5), 3, 7, 13);
    private static final Vocabulary VOCABULARY = Vocabulary.of(Stream.of("a", "b", "c", "d"));

    private final Recipe recipe = recipe("lstm", "filters=4", "hidden=3", "embedding=5", "auxiliary_hidden=7");
    private final List<Sentence> sentences = new ArrayList<>();
    private Map<String, HostTensor> torch;

    @BeforeEach
    void read() {
        torch = tensors("pytorch/encoder-decoder.safetensors", "");
        for (int i = 0, start = 0; i < LENGTHS.length; start += LENGTHS[i++]) {
            FloatBuffer mfccs = FloatBuffer.allocate((LENGTHS[i] + 2) / 3 * 13);
            for (int t = LENGTHS[i] - 1; t >= 0; t -= 3) {
                mfccs.put(torch.get("mfccs").values(), (start + t) * 13, 13);
            }
            sentences.add(new Sentence(
                    new Input(FloatBuffer.wrap(torch.get("features").values(), start * 5, LENGTHS[i] * 5), 5),
                    WORDS[i],
                    mfccs.flip(),
                    null));
        }
    }

    private EncoderDecoder network(Device on) {
        EncoderDecoder network =
                new EncoderDecoder(new Parameters(on, 0), (EncoderDecoderSettings) recipe.model(), SIZES);
        network.parameters().load(Archive.under("before.", torch));
        return network;
    }

    @Test
    void aWholeStepAgreesWithPyTorch() {
        EncoderDecoder network = network(device);
        try (Step step = device.step()) {
            Map<String, Tensor> losses = network.losses(Batch.forTesting(sentences));
            assertThat(new float[] {
                        losses.get("word_loss").toFloats()[0],
                        losses.get("mfcc_loss").toFloats()[0]
                    })
                    .containsExactly(torch.get("losses").values(), within(1e-5f));
            Gradients gradients = step.gradients(losses.get("loss"));
            network.parameters()
                    .named()
                    .forEach((name, weights) -> assertThat(gradients.of(weights).toFloats())
                            .as(name)
                            .containsExactly(torch.get("grad." + name).values(), within(1e-6f)));
            new Adam(network.parameters(), 0.01).update(gradients);
        }
        network.parameters()
                .save()
                .forEach((name, weights) -> assertThat(weights.values())
                        .as(name)
                        .containsExactly(torch.get("after." + name).values(), within(1e-4f)));
    }

    @Test
    void aStepWithGrusAttentionAndPhonemesAgreesWithPyTorch() {
        Map<String, HostTensor> values = tensors("pytorch/models.safetensors", "gru-attention.");
        List<Sentence> batch = new ArrayList<>();
        for (int i = 0, start = 0; i < LENGTHS.length; start += LENGTHS[i++]) {
            batch.add(new Sentence(
                    new Input(FloatBuffer.wrap(values.get("x").values(), start * 5, LENGTHS[i] * 5), 5),
                    WORDS[i],
                    null,
                    IntStream.range(0, (LENGTHS[i] + 2) / 3).map(t -> t % 4).toArray()));
        }
        Recipe small =
                recipe("gru-attention", "filters=4", "hidden=3", "embedding=5", "attention=5", "auxiliary_hidden=7");
        EncoderDecoder network = new EncoderDecoder(
                new Parameters(device, 0),
                (EncoderDecoderSettings) small.model(),
                new EncoderDecoder.Sizes(Sensors.of(5), 3, 7, 4));
        agreesWithPyTorch(
                values,
                network.parameters(),
                () -> network.losses(Batch.forTesting(batch)).get("loss"));
    }

    @Test
    void everyParameterHasTheGradientOfFiniteDifferences() {
        try (Device reference = Device.reference()) {
            EncoderDecoder network = network(reference);
            Batch<Sentence> batch = Batch.forTraining(sentences, 0, 4, 9, Recipe.Augmentation.NONE);
            assertThat(GradientCheck.error(
                            network.parameters(), () -> network.losses(batch).get("loss"), 10))
                    .isLessThan(1e-5);
        }
    }

    @Test
    void microBatchesAddUpToTheWholeGradientWithDropoutOnAndSomeAudioMissing() {
        sentences.set(0, new Sentence(sentences.get(0).input(), WORDS[0], null, null));
        EncoderDecoder network = network(device);
        try (Scope scope = device.scope()) {
            Gradients whole = new Gradients(scope);
            Gradients parts = new Gradients(scope);
            for (int[] range : new int[][] {{0, 4}, {0, 1}, {1, 4}}) {
                try (Step step = device.step()) {
                    Tensor loss = network.losses(Batch.forTraining(
                                    sentences, range[0], range[1], 9, new Recipe.Augmentation(0.5, 0.2, 1, 0.1)))
                            .get("loss");
                    (range[1] - range[0] == 4 ? whole : parts).add(step.gradients(loss));
                }
            }
            network.parameters()
                    .named()
                    .values()
                    .forEach(weights -> assertThat(parts.of(weights).toFloats())
                            .containsExactly(whole.of(weights).toFloats(), within(1e-6f)));
        }
    }

    @Test
    void aWideBeamFindsWhatTryingEverySentenceFinds() {
        List<int[]> candidates = new ArrayList<>(List.<int[]>of(new int[0]));
        IntStream.range(2, 7)
                .forEach(a ->
                        IntStream.range(1, 7).forEach(b -> candidates.add(b == 1 ? new int[] {a} : new int[] {a, b})));
        List<Input> features = sentences.stream().map(Sentence::input).toList();
        int greedyMisses = 0;
        for (int seed = 0; seed < 12; seed++) {
            EncoderDecoder network = network(device);
            Random random = new Random(seed);
            Map<String, HostTensor> weights = network.parameters().save();
            weights.values()
                    .forEach(tensor -> IntStream.range(0, tensor.values().length)
                            .forEach(i -> tensor.values()[i] = (float) (2 * random.nextGaussian())));
            network.parameters().load(weights);
            List<int[]> wide = search(network, 32, features);
            List<int[]> greedy = search(network, 1, features);
            for (int i = 0; i < features.size(); i++) {
                Input trial = features.get(i);
                int[] best = candidates.stream()
                        .min(Comparator.comparingDouble(words -> cost(network, trial, words)))
                        .orElseThrow();
                assertThat(wide.get(i)).isEqualTo(best);
                greedyMisses += Arrays.equals(greedy.get(i), best) ? 0 : 1;
            }
        }
        assertThat(greedyMisses).isPositive();
    }

    private static List<int[]> search(EncoderDecoder network, int width, List<Input> features) {
        return new BeamSearch(
                        network,
                        VOCABULARY,
                        recipe("lstm", "max_words=2", "beam_width=" + width).decoding())
                .decode(features).stream()
                        .map(guesses -> VOCABULARY.encode(guesses.get(0).words()))
                        .toList();
    }

    private double cost(EncoderDecoder network, Input features, int[] words) {
        try (Scope scope = device.scope()) {
            return network.losses(Batch.forTesting(List.of(new Sentence(features, words, null, null))))
                            .get("word_loss")
                            .item()
                    * (words.length + 1);
        }
    }
}
