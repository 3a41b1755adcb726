package org.neuroengine.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class NoiseTest {
    private static final int FRAMES = 50;
    private static final int WIDTH = 19;

    /** Stored runs resume with the noise that they were trained with, which is this stream. */
    @Test
    void theNoiseIsThatOfOneGeneratorDrawnInOrder() {
        float[] expected = new float[FRAMES * WIDTH];
        Arrays.fill(expected, 1.5f);
        Series series = Series.of(FloatBuffer.wrap(expected.clone()), WIDTH);
        SplittableRandom random = new SplittableRandom(-7);
        float[] offsets = new float[WIDTH];
        float[] gains = new float[WIDTH];
        for (int c = 0; c < WIDTH; c++) {
            offsets[c] = (float) (0.2 * bell(random));
            gains[c] = random.nextDouble() < 0.3 ? 0 : (float) (1 / (1 - 0.3));
        }
        for (int i = 0; i < expected.length; i++) {
            expected[i] = (expected[i] + offsets[i % WIDTH] + 0.8f * bell(random)) * gains[i % WIDTH];
        }
        for (int mask = 0; mask < 3; mask++) {
            int length = random.nextInt(6);
            int start = random.nextInt(FRAMES - length + 1);
            Arrays.fill(expected, start * WIDTH, (start + length) * WIDTH, 0);
        }
        try (Device device = Device.cpu(2);
                Scope scope = device.scope()) {
            Sequences batch = device.sequences(List.of(series, series), new Noise(0.8, 0.2, 0.3, 3, 0.1), 5, -7);
            assertThat(batch.select(1).frames().toFloats()).isEqualTo(expected);
        }
    }

    private static float bell(SplittableRandom random) {
        long bits = random.nextLong();
        return ((short) bits + (short) (bits >> 16) + (short) (bits >> 32) + (short) (bits >> 48) + 2)
                * (float) (Math.sqrt(3) / 65_536);
    }

    @Test
    void aBadBatchIsRefusedInWords() {
        record Short(int length, int width, FloatBuffer frames) implements Series {}
        Series two = Series.of(FloatBuffer.allocate(6), 2);
        Series three = Series.of(FloatBuffer.allocate(6), 3);
        try (Device device = Device.cpu(1);
                Scope scope = device.scope()) {
            assertThatThrownBy(() -> device.sequences(List.of(two, three), Noise.NONE))
                    .hasMessageContaining("widths must agree, got 2 and 3");
            assertThatThrownBy(() -> device.sequences(List.of(two), new Noise(1, 0, 0, 0, 0)))
                    .hasMessageContaining("needs 1 seeds, got 0");
            assertThatThrownBy(() -> device.sequences(List.of(new Short(4, 2, two.frames())), Noise.NONE))
                    .hasMessageContaining("4 frames of 2 gave 6 values");
        }
    }
}
