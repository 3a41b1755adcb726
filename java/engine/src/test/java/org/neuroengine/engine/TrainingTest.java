package org.neuroengine.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrainingTest {
    @AutoClose
    private final Device device = Device.cpu(1);

    private final Parameters parameters = new Parameters(device, 3);

    @Test
    void frozenWeightsStayWhileGradientsPassThroughThem() {
        Linear first = new Linear(parameters.child("first"), 3, 4, Init.uniform(1), null);
        Recurrent second = new Recurrent(parameters.child("second"), Cell.LSTM, 4, 2, Directions.FORWARD);
        parameters.child("second").freeze();
        Map<String, HostTensor> before = parameters.save();
        try (Step step = device.step()) {
            Tensor loss = second.apply(new Sequences(first.apply(device.full(1, 2, 3)), 2))
                    .last()
                    .parts()
                    .get(1)
                    .sum();
            new Adam(parameters, 0.1).update(step.gradients(loss));
        }
        Map<String, HostTensor> after = parameters.save();
        assertThat(after.get("second.weight").values())
                .isEqualTo(before.get("second.weight").values());
        assertThat(after.get("first.weight").values())
                .isNotEqualTo(before.get("first.weight").values());
    }

    @ParameterizedTest
    @CsvSource({"1, 0.6, 0.8", "10, 3, 4"})
    void clippingBoundsTheJointNorm(double limit, double first, double second) {
        Tensor a = parameters.create("a", Init.constant(0));
        Tensor b = parameters.create("b", Init.constant(0));
        try (Step step = device.step()) {
            Gradients clipped = step.gradients(a.multiply(3).add(b.multiply(4))).clip(limit);
            assertThat(clipped.of(a).item()).isCloseTo(first, within(1e-6));
            assertThat(clipped.of(b).item()).isCloseTo(second, within(1e-6));
        }
    }

    @Test
    void theAverageStartsAtTheWeightsAndFollowsThem() {
        parameters.create("w", Init.constant(1), 17);
        Parameters averaged = new Parameters(device, 0);
        Tensor w = averaged.create("w", Init.constant(9), 17);
        WeightAverage average = new WeightAverage(parameters, averaged, 0.75);
        parameters.load(Map.of("w", new HostTensor(Shape.of(17), new float[17])));
        average.update();
        average.update();
        assertThat(w.toFloats()).containsOnly(0.5625f);
    }

    @Test
    void aBadLoadChangesNothing() {
        Tensor a = parameters.create("a", Init.constant(1), 1);
        parameters.create("b", Init.constant(1), 2);
        HostTensor one = new HostTensor(Shape.of(1), new float[1]);
        assertThatThrownBy(() -> parameters.load(Map.of("a", one, "b", one)))
                .hasMessageContaining("b must be [2], got [1]");
        assertThat(a.item()).isEqualTo(1);
    }

    @Test
    void dropoutKeepsTheMeanAndIgnoresHowABatchIsSplit() {
        try (Scope scope = device.scope()) {
            Dropout dropout = Dropout.seeded(5, 0);
            Sequences ones = new Sequences(device.full(1, 300, 400), 100, 200);
            Tensor whole = dropout.apply(ones, 0.25).frames();
            Tensor again = dropout.apply(ones, 0.25).frames();
            Tensor tail = Dropout.seeded(5, 1)
                    .apply(new Sequences(device.full(1, 200, 400), 200), 0.25)
                    .frames();
            assertThat(whole.mean().item()).isCloseTo(1, within(0.01));
            assertThat(whole.multiply(again).mean().item())
                    .as("independent masks")
                    .isCloseTo(1, within(0.01));
            assertThat(tail.toFloats()).isEqualTo(whole.slice(0, 100, 300).toFloats());
        }
    }

    @Test
    void activationsAreAccurateFromTinyToHuge() {
        float[] x = new float[4096];
        for (int i = 0; i < x.length; i++) {
            x[i] = (float) ((i % 2 == 0 ? 1 : -1) * 1e-8 * Math.pow(8e9, i / 4096.0));
        }
        try (Scope scope = device.scope()) {
            Tensor tensor = device.tensor(x, x.length);
            float[] tanh = tensor.tanh().toFloats();
            float[] exp = tensor.exp().toFloats();
            for (int i = 0; i < x.length; i++) {
                assertThat(tanh[i] / Math.tanh(x[i])).isCloseTo(1, within(1e-6));
                assertThat(exp[i] / Math.exp(x[i])).isCloseTo(1, within(1e-6));
            }
            assertThat(device.full(Double.NaN, 64).sigmoid().relu().toFloats()[0])
                    .isNaN();
            assertThat(device.full(Double.NEGATIVE_INFINITY, 64).exp().toFloats())
                    .containsOnly(0);
            assertThat(device.full(1e30, 64).tanh().toFloats()).containsOnly(1);
        }
    }
}
