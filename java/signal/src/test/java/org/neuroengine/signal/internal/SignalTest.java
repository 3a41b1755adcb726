package org.neuroengine.signal.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Filterbank;

class SignalTest {
    @AutoClose
    private final Device device = Device.cpu(2);

    static Samples sampled(double rate, int length, DoubleUnaryOperator... channels) {
        float[] values = new float[length * channels.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) channels[i % channels.length].applyAsDouble(i / channels.length / rate);
        }
        return new Samples(rate, channels.length, values);
    }

    static DoubleUnaryOperator sine(double hz) {
        return t -> Math.sin(2 * Math.PI * hz * t);
    }

    @Test
    void resamplingKeepsTheBandRemovesAliasesAndDoesNotDriftInAnHour() {
        double rate = 3051.7578125;
        Signal signal = Resampled.to(400, sampled(rate, (int) (3601 * rate), sine(150), sine(250)));
        float[] values = signal.read(3600 * 400, 100);
        for (int i = 0; i < 100; i++) {
            assertThat(values[2 * i]).isCloseTo((float) sine(150).applyAsDouble(i / 400.0), within(3e-4f));
            assertThat(values[2 * i + 1]).isCloseTo(0, within(3e-4f));
        }
    }

    @Test
    void aBandsAmplitudeFollowsItsGaussianAndIgnoresAnOffset() {
        Samples tones = sampled(400, 800, t -> 3 * sine(100).applyAsDouble(t), sine(105), t -> 1000);
        float[] values = new BandAmplitude(tones, List.of(new Filterbank.Band(100, 5)), 2, device).read(200, 1);
        assertThat(values).containsExactly(new float[] {3, (float) Math.exp(-0.5), 0}, within(2e-4f));
    }

    @Test
    void slidingZScoreUsesTheCentredWindowWithoutTheTestData() {
        Samples ramp = new Samples(1, 1, new float[] {1, 2, 4, 1e6f, 5});
        assertThat(SlidingZScore.of(ramp, 2, List.of(new Span(3, 4))).read(0, 3))
                .containsExactly(new float[] {-1, (float) (-1 / Math.sqrt(14)), 1}, within(1e-6f));
    }

    @Test
    void gapsAreBridgedInTheirOwnChannel() {
        float nan = Float.NaN;
        List<Mended.Gap> gaps = new ArrayList<>();
        Signal mended = new Mended(new Samples(1, 2, new float[] {1, nan, nan, 7, nan, 8, 4, nan}), gaps::add);
        assertThat(mended.read(2, 1)).containsExactly(3, 8);
        assertThat(gaps).containsExactly(new Mended.Gap(0, 1, 3, 1, 4));
        assertThat(mended.read(0, 4)).containsExactly(1, 7, 2, 7, 3, 8, 4, 8);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 53, 7919})
    void aChainGivesTheSameBitsHoweverItIsRead(int length) {
        Random random = new Random(length);
        Samples noise = sampled(600.615, length, t -> random.nextGaussian(), t -> random.nextGaussian(), t -> 0);
        Supplier<Signal> chain = () -> SlidingZScore.of(
                new BandAmplitude(
                        Framewise.commonAverage(Resampled.to(400, noise)),
                        List.of(new Filterbank.Band(90, 5)),
                        2,
                        device),
                3,
                List.of());
        float[] whole = Samples.of(chain.get()).values();
        Signal pieces = chain.get();
        for (int i = 0; i < 50; i++) {
            int from = random.nextInt(whole.length / 3);
            int count = 1 + random.nextInt(whole.length / 3 - from);
            assertThat(pieces.read(from, count))
                    .isEqualTo(Arrays.copyOfRange(whole, 3 * from, 3 * (from + count)))
                    .doesNotContain(Float.NaN);
        }
    }
}
