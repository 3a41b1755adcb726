package org.neuroengine.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SelfAttentionTest {
    @AutoClose
    private final Device device = Device.cpu(2);

    private final Parameters parameters = new Parameters(device, 1);

    @Test
    void aStreamGivesTheWholeSequencesOutputsFromACacheOfOneWindow() {
        SelfAttention layer = new SelfAttention(parameters, new SelfAttention.Size(5, 2, 3, 7, 4), true);
        Tensor x = parameters.create("x", Init.uniform(2), 70, 5);
        try (Scope scope = device.scope()) {
            Tensor whole = layer.apply(new Sequences(x, 70), Dropout.off(), 0).frames();
            Tensor cache = null;
            for (int t = 0; t < 70; t++) {
                SelfAttention.Result next = layer.next(x.gather(t), cache);
                cache = next.cache();
                assertThat(next.output().toFloats())
                        .containsExactly(whole.gather(t).toFloats(), within(1e-5f));
                assertThat(cache.size(0)).isEqualTo(Math.min(t + 1, 7));
            }
        }
    }

    @Test
    void aLongSequenceNeverHasAllItsScoresInMemory() {
        int length = 3000;
        SelfAttention layer = new SelfAttention(parameters, new SelfAttention.Size(2, 1, 2, length, 199), false);
        Tensor x = parameters.create("x", Init.uniform(2), length, 2);
        try (Step step = device.step()) {
            step.gradients(layer.apply(new Sequences(x, length), Dropout.seeded(1, 0), 0.1)
                    .frames()
                    .sum());
        }
        assertThat(device.memory().peakBytes()).isLessThan((long) Float.BYTES * length * length / 5);
    }

    @Test
    void geluIsTheExactOneAndNotTheTanhCurve() {
        // 0.5 · x · (1 + erf(x / √2)), from Python's math.erf.
        float[] exact = {0, -0.00404969f, -0.15865525f, 0, 0.34573123f, 1.95449974f, 100};
        try (Scope scope = device.scope()) {
            Tensor x = device.tensor(new float[] {-100, -3, -1, 0, 0.5f, 2, 100}, 7);
            assertThat(x.gelu().toFloats()).containsExactly(exact, within(5e-7f));
        }
    }
}
