package org.neuroengine.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The layers and Adam against values that {@code test-data/pytorch/make.py} took from PyTorch. */
class PyTorchTest {
    private static final int[] LENGTHS = {7, 3, 12, 4};

    private Map<String, HostTensor> values;

    static Stream<Device> devices() {
        return Stream.of(Device.reference(), Device.cpu(2));
    }

    @BeforeEach
    void read() throws IOException {
        values = Safetensors.read(Path.of(System.getProperty("project.root"), "test-data/pytorch/layers.safetensors"))
                .tensors();
    }

    private Map<String, HostTensor> under(String prefix) {
        return values.entrySet().stream()
                .filter(entry -> entry.getKey().startsWith(prefix))
                .collect(Collectors.toMap(entry -> entry.getKey().substring(prefix.length()), Map.Entry::getValue));
    }

    private void assertMatches(Tensor actual, String name) {
        assertThat(actual.shape()).as(name).isEqualTo(values.get(name).shape());
        assertThat(actual.toFloats()).as(name).containsExactly(values.get(name).values(), within(5e-5f));
    }

    /** The loss is the sum of the outputs' squares. */
    private void check(String layer, Parameters parameters, Function<Map<String, Tensor>, List<Tensor>> call) {
        under(layer + ".in.").forEach((name, value) -> {
            if (!parameters.named().containsKey(name)) {
                parameters.create(name, value);
            }
        });
        parameters.load(under(layer + ".in."));
        try (Step step = parameters.device().step()) {
            List<Tensor> outputs = call.apply(parameters.named());
            Gradients gradients = step.gradients(outputs.stream()
                    .map(y -> y.square().sum())
                    .reduce(Tensor::add)
                    .orElseThrow());
            IntStream.range(0, outputs.size()).forEach(i -> assertMatches(outputs.get(i), layer + ".out." + i));
            parameters.named().forEach((name, tensor) -> assertMatches(gradients.of(tensor), layer + ".grad." + name));
        }
    }

    @ParameterizedTest
    @MethodSource("devices")
    void embeddingLinearAndCrossEntropy(Device device) {
        Parameters parameters = new Parameters(device, 0);
        Embedding embedding = new Embedding(parameters.child("embedding"), 6, 5, Init.constant(0));
        Linear linear = new Linear(parameters.child("linear"), 5, 19, Init.constant(0), Init.constant(0));
        check(
                "classifier",
                parameters,
                in -> List.of(linear.apply(embedding.apply(4, 0, 4).relu()).crossEntropy(new int[] {18, 2, 0})));
    }

    @ParameterizedTest
    @MethodSource("devices")
    void convolution(Device device) {
        for (Convolution.Padding padding : List.of(Convolution.Padding.NONE, Convolution.Padding.CENTRED)) {
            Parameters parameters = new Parameters(device, 0);
            Convolution layer =
                    new Convolution(parameters, new Convolution.Size(5, 4, 3, 2), padding, Init.constant(0));
            check(
                    "convolution." + padding,
                    parameters,
                    in -> List.of(
                            layer.apply(new Sequences(in.get("x"), LENGTHS)).frames()));
        }
    }

    @ParameterizedTest
    @MethodSource("devices")
    void raggedBidirectionalLstmAndGru(Device device) {
        for (Cell cell : Cell.values()) {
            Parameters parameters = new Parameters(device, 0);
            Recurrent layer = new Recurrent(parameters, cell, 5, 17, Directions.BOTH);
            check(cell.name(), parameters, in -> {
                List<Tensor> state =
                        Stream.of("h", "c").filter(in::containsKey).map(in::get).toList();
                Recurrent.Result result = layer.apply(new Sequences(in.get("x"), LENGTHS), new Recurrent.State(state));
                return Stream.concat(Stream.of(result.outputs().frames()), result.last().parts().stream())
                        .toList();
            });
        }
    }

    @ParameterizedTest
    @MethodSource("devices")
    void maskedAttention(Device device) {
        Parameters parameters = new Parameters(device, 0);
        Attention layer = new Attention(parameters, 3, 5, 17, true);
        check("attention", parameters, in -> {
            Attention.Result result =
                    layer.apply(in.get("q"), layer.remember(new Sequences(in.get("x"), LENGTHS)), 0, 1, 2, 3);
            return List.of(result.context(), result.weights());
        });
    }

    @ParameterizedTest
    @MethodSource("devices")
    void ctc(Device device) {
        List<int[]> labels = List.of(new int[] {1, 1, 4}, new int[] {2, 2}, new int[] {3, 1, 3, 1, 2}, new int[0]);
        check(
                "ctc",
                new Parameters(device, 0),
                in -> List.of(
                        Ctc.loss(new Sequences(in.get("x"), LENGTHS), labels).multiply(0.1)));
    }

    @ParameterizedTest
    @MethodSource("devices")
    void normalisationWithElu(Device device) {
        for (EluNorm.Over over : EluNorm.Over.values()) {
            Parameters parameters = new Parameters(device, 0);
            EluNorm layer = new EluNorm(parameters, 19, over);
            check(
                    "norm." + over,
                    parameters,
                    in -> List.of(
                            layer.apply(new Sequences(in.get("x"), LENGTHS)).frames()));
        }
    }

    @ParameterizedTest
    @MethodSource("devices")
    void adamWithClippingAndWeightDecay(Device device) {
        Parameters parameters = new Parameters(device, 0);
        Tensor w = parameters.create("w", values.get("adam.before"));
        Adam adam = new Adam(parameters, 0.05);
        adam.setWeightDecay(0.1);
        for (int i = 0; i < 20; i++) {
            try (Step step = device.step()) {
                adam.update(
                        step.gradients(w.exp().subtract(w.multiply(2)).sum()).clip(3));
            }
        }
        assertMatches(w, "adam.after");
    }
}
