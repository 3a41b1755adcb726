package org.neuroengine.speech.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.engine.Seeds;
import org.neuroengine.engine.internal.CacheFolder;
import org.neuroengine.formats.SharedData;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.Split;

class PipelineTest extends Workbench {
    private final Random random = new Random(1);

    private Pipeline fit(Path recording, double rate, String... settings) {
        Split split = new Split(trials(recording, rate), List.of());
        return PipelineFit.fit(recipe("lstm", settings).pipeline(), split, context);
    }

    @Test
    void pairsStayInsideTheGridInMakinsOrder() {
        assertThat(new Grid(16, 16).pairs()).hasSize(480);
        assertThat(new Grid(8, 16).pairs()).hasSize(232);
        assertThat(new Grid(2, 3).pairs())
                .extracting(Arrays::toString)
                .containsExactly("[5, 2]", "[5, 4]", "[2, 1]", "[4, 1]", "[4, 3]", "[1, 0]", "[3, 0]");
    }

    @Test
    void aBadSpanIsNoRest() {
        Path file = npy("sub-1_ieeg.npy", 1000, 1, (t, c) -> t < 300 ? 1000 : t % 2);
        text("sub-1_events.tsv", "onset\tduration\ttrial_type\n0\t1\tyes\n1\t2\tBAD_movement\n");
        Pipeline pipeline = fit(file, 100, "name=none", "z_score=rest");
        assertThat(pipeline.statistics().means()).containsExactly(new double[] {0.5}, within(1e-6));
    }

    @Test
    void badChannelsGoWithTheirPairs() {
        Path file = npy("a.npy", 4000, 12, (t, c) -> switch (c) {
            case 0 -> 5;
            case 3 -> 50 * random.nextGaussian();
            case 8 -> Double.NaN;
            default -> new Random(Seeds.derive(t, Math.min(c, 10))).nextGaussian();
        });
        Pipeline pipeline = fit(file, 1000, "grid=3x4");
        assertThat(notices)
                .anyMatch(
                        notice -> notice.contains("ch1 (flat), ch4 (noisy), ch9 (not numbers), ch12 (a copy of ch11)"));
        assertThat(pipeline.width()).isEqualTo(17 - 8);
        assertThat(fit(file, 1000, "keep=ch4", "exclude=2-3").electrodes().excluded())
                .containsExactly("ch1", "ch2", "ch3", "ch9", "ch12");
    }

    @Test
    void whatCannotWorkIsRefused() {
        Path file = npy("a.npy", 500, 4, (t, c) -> random.nextGaussian());
        assertThatThrownBy(() -> fit(file, 250)).hasMessageContaining("at 250 Hz it cannot hold the band");
        assertThatThrownBy(() -> fit(file, 1000, "grid=3x3")).hasMessageContaining("9 electrodes, and there are 4");
        assertThatThrownBy(() -> fit(file, 1000, "channels=ch9")).hasMessageContaining("no channel ch9");
    }

    @Test
    void channelsAreMatchedByName() {
        Pipeline pipeline = fit(text("a.csv", "a,b\n1,10\n3,30\n"), 100, "name=none");
        Function<String, float[]> features =
                csv -> pipeline.features(trials(text("b.csv", csv), 100).get(0).source(), List.of(), context)
                        .read(0, 1);
        assertThat(features.apply("b,x,a\n10,0,4\n")).containsExactly(2, -1);
        assertThatThrownBy(() -> features.apply("a,x\n1,2\n")).hasMessageContaining("lacks the channels b");
    }

    /** The recording of test-data/scipy/make.py. */
    private Path hashed() {
        return npy("hashed.npy", 100_003, 4, (sample, c) -> {
            int i = 4 * sample + c;
            i = (i ^ i >>> 16) * 0x85EBCA6B;
            i = (i ^ i >>> 13) * 0xC2B2AE35;
            i = (i ^ i >>> 16) * 0x9E3779B9;
            double t = sample / 2000.0;
            return (Integer.toUnsignedLong(i) / 0x1p32 - 0.5) * (2 + Math.sin(t * (c + 1)))
                    + 20 * c
                    + 5 * Math.sin(t + c)
                    + (1 + c) * Math.sin(2 * Math.PI * 60 * t);
        });
    }

    private Features features(Path file, double rate, String... settings) {
        return fit(file, rate, settings).features(trials(file, rate).get(0).source(), List.of(), context);
    }

    @ParameterizedTest
    @ValueSource(strings = {"makin", "yuan", "berezutskaya"})
    void eachPipelineMatchesSciPy(String name) {
        float[] expected = tensors("scipy/pipelines.safetensors", "").get(name).values();
        Features features = features(hashed(), 2000, "name=" + name, "grid=2x2");
        assertThat((features.length() + 16) / 17).isEqualTo(expected.length / 4);
        for (int row = 12; row < expected.length / 4 - 12; row++) {
            assertThat(features.read(17L * row, 1))
                    .containsExactly(Arrays.copyOfRange(expected, 4 * row, 4 * row + 4), within(1e-3f));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "band-pass | 997 | steps=[{step: band-pass, low: 0.3, high: 17}]",
                "narrow    | 997 | steps=[{step: band-pass, low: 58, high: 64}]",
                "high-pass | 997 | steps=[{step: high-pass, hz: 0.5}]",
                "low-pass  | 997 | steps=[{step: low-pass, hz: 990}]",
                "emg       | 53  | name=emg"
            })
    void eachFilterMatchesSciPyToBothEnds(String name, int every, String setting) {
        float[] expected = tensors("scipy/filters.safetensors", "").get(name).values();
        Features features = features(hashed(), 2000, setting);
        int width = features.channels();
        assertThat((features.length() + every - 1) / every * width).isEqualTo(expected.length);
        for (int at = 0; at < expected.length; at += width) {
            assertThat(features.read((long) at / width * every, 1))
                    .containsExactly(Arrays.copyOfRange(expected, at, at + width), within(5e-4f));
        }
    }

    @Test
    void theCacheIsUsedAndADamagedOneIsRebuilt() throws IOException {
        Path cache = WholeFile.folder(CacheFolder.path().resolve("features"));
        List<Path> before = FileNames.children(cache);
        Path file = hashed();
        float[] first = Samples.of(features(file, 2000)).values();
        Path entry = FileNames.children(cache).stream()
                .filter(path -> !before.contains(path))
                .findFirst()
                .orElseThrow();
        assertThat(Samples.of(features(file, 2000)).values()).isEqualTo(first);
        assertThat(FileNames.children(cache)).hasSize(before.size() + 1);
        try (RandomAccessFile bytes = new RandomAccessFile(entry.toFile(), "rw")) {
            bytes.seek(1000);
            bytes.writeFloat(1e9f);
        }
        assertThat(Samples.of(features(file, 2000)).values()).isEqualTo(first);
        assertThat(notices).anyMatch(notice -> notice.contains("damaged"));
    }

    @Test
    void theOtherMainsGetsANoticeAndTheNotches() {
        Path file = npy(
                "a.npy", 20_000, 2, (t, c) -> random.nextGaussian() + (1 + c) * Math.sin(2 * Math.PI * 50 * t / 1000));
        assertThat(fit(file, 1000, "name=yuan").steps()).contains(new Stage.Notch(50));
        assertThat(notices).anyMatch(notice -> notice.contains("50 Hz, not 60 Hz"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"makin", "yuan", "berezutskaya", "causal", "emg", "none", "blocks", "log-blocks", "as-is"})
    void aSecondOfNaNIsNamedAndDoesNotSpread(String name) {
        Path file = npy("a.npy", 20_000, 3, (t, c) -> c == 1 && t / 1000 == 7 ? Double.NaN : random.nextGaussian());
        assertThat(Samples.of(features(file, 1000, "name=" + name)).values()).doesNotContain(Float.NaN);
        assertThat(notices).anyMatch(notice -> notice.contains("ch2 has no numbers"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"makin", "yuan", "berezutskaya"})
    void realEcogInBidsGoesThrough(String name) {
        Features features = features(SharedData.path("gripforce-ecog"), 1, "name=" + name);
        assertThat(features.channels()).isEqualTo(6);
        assertThat(DoubleStream.of(features.moments(List.of(features.extent()), new Moments(6))
                        .deviations()))
                .allMatch(deviation -> Math.abs(deviation - 1) < 0.1);
    }
}
