package org.neuroengine.speech.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.neuroengine.engine.Adam;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.GradientCheck;
import org.neuroengine.engine.Gradients;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Safetensors;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Step;
import org.neuroengine.engine.Tensor;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.recipe.EncoderDecoderSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.store.Archive;
import org.neuroengine.speech.internal.training.Batch;

class EncoderDecoderTest extends Workbench {
    private static final int[] LENGTHS = {7, 3, 12, 4};
    private static final int[][] WORDS = {{3, 4}, {5}, {6, 2, 3, 3}, {4, 6}};
    private static final EncoderDecoder.Sizes SIZES = new EncoderDecoder.Sizes(5, 3, 7, true);

    private final Recipe recipe = recipe("lstm", "filters=4", "hidden=3", "embedding=5", "auxiliary_hidden=7");
    private final List<Sentence> sentences = new ArrayList<>();
    private Map<String, HostTensor> torch;

    @BeforeEach
    void read() throws IOException {
        torch = Safetensors.read(testData("pytorch/encoder-decoder.safetensors"))
                .tensors();
        for (int i = 0, start = 0; i < LENGTHS.length; start += LENGTHS[i++]) {
            FloatBuffer mfccs = FloatBuffer.allocate((LENGTHS[i] + 2) / 3 * 13);
            for (int t = LENGTHS[i] - 1; t >= 0; t -= 3) {
                mfccs.put(torch.get("mfccs").values(), (start + t) * 13, 13);
            }
            sentences.add(new Sentence(
                    FloatBuffer.wrap(torch.get("features").values(), start * 5, LENGTHS[i] * 5),
                    WORDS[i],
                    mfccs.flip()));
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
    void everyParameterHasTheGradientOfFiniteDifferences() {
        try (Device reference = Device.reference()) {
            EncoderDecoder network = network(reference);
            Batch<Sentence> batch = new Batch<>(sentences, 0, 4, 9, true);
            assertThat(GradientCheck.error(
                            network.parameters(), () -> network.losses(batch).get("loss"), 10))
                    .isLessThan(1e-5);
        }
    }

    @Test
    void microBatchesAddUpToTheWholeGradientWithDropoutOnAndSomeAudioMissing() {
        sentences.set(0, new Sentence(sentences.get(0).features(), WORDS[0], null));
        EncoderDecoder network = network(device);
        try (Scope scope = device.scope()) {
            Gradients whole = new Gradients(scope);
            Gradients parts = new Gradients(scope);
            for (int[] range : new int[][] {{0, 4}, {0, 1}, {1, 4}}) {
                try (Step step = device.step()) {
                    Tensor loss = network.losses(new Batch<>(sentences, range[0], range[1], 9, true))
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
        List<FloatBuffer> features = sentences.stream().map(Sentence::features).toList();
        int greedyMisses = 0;
        for (int seed = 0; seed < 12; seed++) {
            EncoderDecoder network = network(device);
            Random random = new Random(seed);
            Map<String, HostTensor> weights = network.parameters().save();
            weights.values()
                    .forEach(tensor -> IntStream.range(0, tensor.values().length)
                            .forEach(i -> tensor.values()[i] = (float) (2 * random.nextGaussian())));
            network.parameters().load(weights);
            List<int[]> wide = new BeamSearch(network, new Recipe.Decoding(32, 2)).decode(features);
            List<int[]> greedy = new BeamSearch(network, new Recipe.Decoding(1, 2)).decode(features);
            for (int i = 0; i < features.size(); i++) {
                FloatBuffer trial = features.get(i);
                int[] best = candidates.stream()
                        .min(Comparator.comparingDouble(words -> cost(network, trial, words)))
                        .orElseThrow();
                assertThat(wide.get(i)).isEqualTo(best);
                greedyMisses += Arrays.equals(greedy.get(i), best) ? 0 : 1;
            }
        }
        assertThat(greedyMisses).isPositive();
    }

    private double cost(EncoderDecoder network, FloatBuffer features, int[] words) {
        try (Scope scope = device.scope()) {
            return network.losses(Batch.forTesting(List.of(new Sentence(features, words, null))))
                            .get("word_loss")
                            .item()
                    * (words.length + 1);
        }
    }
}
