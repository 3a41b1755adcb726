package org.neuroengine.speech.internal.model.reconstruction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.engine.Safetensors;
import org.neuroengine.formats.SharedData;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.audio.Denoised;
import org.neuroengine.signal.internal.audio.GriffinLim;
import org.neuroengine.signal.internal.audio.LogMel;
import org.neuroengine.signal.internal.audio.MelFormat;
import org.neuroengine.signal.internal.audio.MelScale;
import org.neuroengine.signal.internal.audio.Stoi;
import org.neuroengine.signal.internal.audio.VoiceActivity;
import org.neuroengine.signal.internal.audio.WaveGan;
import org.neuroengine.speech.internal.Workbench;

class AudioTest extends Workbench {
    private static float[] sentence() {
        return values(SharedData.path("arctic-sentence/arctic_a0009.wav"));
    }

    private static float[] golden(String name) {
        return values(SharedData.path("golden/" + name));
    }

    @Test
    void logMelMatchesLibrosa() {
        Signal mels = new LogMel(new Samples(16_000, 1, sentence()), new MelScale(80, 7600), 1024, 16_000 / 256.0);
        assertThat(Samples.of(mels).values()).containsExactly(golden("arctic-logmel.npy"), within(1e-4f));
    }

    @ParameterizedTest
    @CsvSource({"arctic-snr10.wav, 0.892440", "arctic-snr-5.wav, 0.688381"})
    void stoiMatchesPystoi(String noisy, double expected) {
        assertThat(new Stoi(Stoi.prepare(sentence(), 16_000)).of(Stoi.prepare(golden(noisy), 16_000)))
                .isCloseTo(expected, within(1e-4));
        assertThat(new Stoi(Stoi.prepare(Arrays.copyOfRange(sentence(), 8000, 12_000), 16_000)).isDefined())
                .isFalse();
    }

    @Test
    void theGeneratorMatchesParallelWaveGan() throws IOException {
        try (WaveGan generator =
                new WaveGan(Safetensors.read(SharedData.path("golden/wavegan-tiny.safetensors")), device)) {
            assertThat(generator.generate(golden("wavegan-tiny-mel.npy"), golden("wavegan-tiny-noise.npy")))
                    .containsExactly(golden("wavegan-tiny-wave.npy"), within(1e-5f));
        }
    }

    @Test
    void griffinLimGivesIntelligibleSpeechBack() {
        FloatBuffer repeated = FloatBuffer.allocate(4 * sentence().length); // long enough for two pieces
        IntStream.range(0, 4).forEach(i -> repeated.put(sentence()));
        Samples said = new Samples(16_000, 1, repeated.array());
        double[] clean = Stoi.prepare(said.values(), 16_000);
        float[] again = new GriffinLim()
                .speak(Samples.of(MelFormat.VOCODER.analyse(said)).values());
        assertThat(new Stoi(clean).of(Arrays.copyOf(Stoi.prepare(again, MelScale.RATE), clean.length)))
                .isGreaterThan(0.93);
    }

    @Test
    void denoisingKeepsAToneAndLowersHissAndRumble() {
        Random random = new Random(0);
        float[] noisy = new float[32_000];
        IntToDoubleFunction tone = i -> i >= 16_000 ? Math.sin(i / 2.0) : 0;
        IntStream.range(0, noisy.length)
                .forEach(i -> noisy[i] =
                        (float) (tone.applyAsDouble(i) + 0.05 * random.nextGaussian() + 0.3 * Math.sin(i / 100.0)));
        float[] clean = new Denoised(new Samples(8000, 1, noisy), List.of()).read(0, noisy.length);
        assertThat(IntStream.concat(IntStream.range(2000, 14_000), IntStream.range(18_000, 30_000))
                        .mapToDouble(i -> Math.pow(clean[i] - tone.applyAsDouble(i), 2))
                        .average()
                        .orElseThrow())
                .isLessThan(0.1 * 0.05 * 0.05);
    }

    @Test
    void theDetectorTellsSpeechFromSilence() {
        assumeTrue(VoiceActivity.isAvailable());
        assertThat(VoiceActivity.match(VoiceActivity.of(new Samples(16_000, 1, sentence())), new boolean[1000]))
                .isLessThan(0.3);
        assertThat(VoiceActivity.of(new Samples(16_000, 1, new float[4800])))
                .hasSize(10)
                .doesNotContain(true);
    }
}
