package org.neuroengine.formats.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.SharedData;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.mat.Mat;
import org.neuroengine.formats.internal.readers.Recordings;

/** On the three trials that test-data/trials/make.py describes. */
class TrialsInFilesTest {
    private static final Path FILES = Path.of(System.getProperty("project.root"), "test-data", "trials");

    @TempDir
    Path folder;

    private static Recording open(String name, String series) {
        return Recordings.open(FILES.resolve(name), new ReadOptions(series, ""));
    }

    private static float[] all(Recording recording) {
        List<Channel> channels = recording.contents().channels();
        return recording.read(IntStream.range(0, channels.size()).toArray(), 0, (int)
                channels.get(0).samples());
    }

    @ParameterizedTest
    @CsvSource({
        "cells.mat, power, sentenceText, blockIdx",
        "structs.mat, '', text, block",
        "structs.mat, trials(:).ecog, text, block",
        "v73.mat, '', sentence, block",
        "groups.h5, '', sentence_label, block_num",
        "groups.h5, trial_*, sentence_label, block_num",
        "stack.mat, '', labels, block",
        "stack.npz, '', text, block"
    })
    void eachTrialHasItsSamplesTextAndBlockAfterItsFileIsClosed(String name, String series, String text, String block) {
        Epochs epochs = (Epochs) open(name, series);
        epochs.close();
        assertThat(epochs.contents().typical().rate()).isEqualTo(50);
        assertThat(epochs.columns().likelyTexts()).containsExactly(text);
        assertThat(epochs.columns().cells(text)).contains(List.of("a cat", "thé dog ran", "go"));
        assertThat(epochs.columns().cells(block)).contains(List.of("1", "1", "2"));
        for (int k = 2; k >= 0; k--) {
            try (Recording trial = epochs.trials().get(k).opener().get()) {
                float[] values = all(trial);
                assertThat(values).hasSize(6 * (name.startsWith("stack") ? 10 : 4 + 3 * k));
                for (int i = 0; i < values.length; i++) {
                    assertThat(values[i]).isEqualTo(1000 * k + 10 * (i / 6) + i % 6);
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"fixed_attribute", "variable_attribute", "fixed_array", "variable_array"})
    void bytesThatAreDeclaredAsciiKeepTheirAccents(String column) {
        Epochs epochs = (Epochs) open("bytes.h5", "");
        assertThat(epochs.columns().cells(column)).contains(List.of("a cat", "thé dog ran", "go"));
    }

    @Test
    void asOneRecordingTheTrialsLieEndToEnd() {
        try (Recording recording = open("groups.h5", "")) {
            assertThat(recording.contents().typical().samples()).isEqualTo(21);
            assertThat(recording.read(new int[] {5, 1}, 3, 2)).containsExactly(35, 31, 1005, 1001);
        }
    }

    @Test
    void someChannelsOfSeveralArraysAreJoined() {
        Epochs epochs = (Epochs) open("cells.mat", "counts:first-half + power:5-6");
        assertThat(epochs.contents().channels())
                .extracting(Channel::name)
                .containsExactly("counts_1", "counts_2", "counts_3", "power_5", "power_6");
        assertThat(all(epochs.trials().get(1).opener().get())).startsWith(-1000, -1001, -1002, 1004, 1005, -1010);
    }

    @ParameterizedTest
    @CsvSource({"cells.mat, power{3}", "cells.mat, power[2]", "structs.mat, trials(3).ecog", "groups.h5, /trial_10"})
    void aSeriesPointsAtOneTrial(String name, String series) {
        try (Recording recording = open(name, series)) {
            assertThat(all(recording)).hasSize(60).startsWith(2000, 2001);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "cells.mat; ''; join some as channels with +: power, counts, blockIdx",
                "cells.mat; power{4}; power (a list of 3)",
                "cells.mat; power:4-7; power has 6",
                "cells.mat; power+blockIdx; power has 3 trials and blockIdx has 1",
                "cells.mat; power{2}+counts{3}; has 7 samples",
                "object.mat; colour; colour is a MATLAB object"
            })
    void whatCannotBeMeantIsRefused(String name, String series, String words) {
        assertThatThrownBy(() -> open(name, series))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void anObjectThatNobodyAskedForTroublesNobody() {
        assertThat(all(open("object.mat", ""))).hasSize(60).startsWith(0, 1);
        try (Recording recording = Recordings.open(SharedData.path("faults/mat-enum/with-ecog.mat"))) {
            assertThat(recording.contents().channels()).hasSize(4);
            assertThat(recording.contents().typical())
                    .extracting(Channel::rate, Channel::samples)
                    .containsExactly(1000.0, 2000L);
        }
    }

    /** Of arrays of zeros, each given as a name and its sizes. */
    private static Recording made(String format, String arrays, ReadOptions options) {
        Map<String, Supplier<Value>> members = new LinkedHashMap<>();
        for (String array : arrays.split(" ")) {
            String[] parts = array.split("[=x]");
            long[] shape =
                    Arrays.stream(parts).skip(1).mapToLong(Long::parseLong).toArray();
            double[] zeros = new double[(int) Arrays.stream(shape).reduce(1, (a, b) -> a * b)];
            members.put(parts[0], () -> new Values.Array(Numbers.of(shape, zeros), ""));
        }
        return Variables.open(Path.of("made"), format, new Values.Fields(members), options);
    }

    @ParameterizedTest
    @CsvSource({
        "npz, ecog=500x4 audio=24000, 4, chooses among",
        "npz, lfp=500x4 time=500 chanpos=4x3, 4, read its array lfp",
        "mat, data=500x4 spectra=20x30x40, 4, read its array data",
        "mat, lfp=2000x4 spectra=20x30x40, 4, read its array lfp",
        "npz, a=2000x6x3 info=2000x5, 3, read its array a",
        "npz, a=5x60x16, 16, as trial-by-time-by-channel",
        "npz, a=5x16x2000, 16, as trial-by-channel-by-time",
        "mat, a=16x60x5 labels=5x1, 16, as channel-by-time-by-trial",
        "npz, trial_1=30x4 trial_2=30x4, 4, as time by channels"
    })
    void theOnlyPlausibleReadingIsTakenAndNamed(String format, String arrays, int channels, String notice) {
        Recording recording = made(format, arrays, ReadOptions.AUTO);
        assertThat(recording.contents().notices()).anyMatch(each -> each.contains(notice));
        assertThat(recording.contents().channels()).hasSize(channels);
    }

    @ParameterizedTest
    @CsvSource({
        "npz, a=500x4 b=400x4, --series",
        "mat, a=3x5 theta=1x9, --series",
        "npz, ecog=500x4 raw=5000x4, --series",
        "npz, lfp=500x4 v=24000, --series",
        "npz, a=5x16x60, --layout",
        "mat, a=5x60x16, which axis counts the trials",
        "npz, trial_1=30x40 trial_2=30x40, --layout"
    })
    void aCloseCallIsRefusedWithItsSetting(String format, String arrays, String words) {
        assertThatThrownBy(() -> made(format, arrays, ReadOptions.AUTO)).hasMessageContaining(words);
    }

    @Test
    void aLayoutOrATableSettlesTheAxes() {
        Epochs told = (Epochs) made("mat", "a=5x16x60", new ReadOptions("", "channel-by-trial-by-time"));
        assertThat(told.trials()).hasSize(16).allMatch(trial -> trial.samples() == 60);
        assertThat(((Epochs) made("mat", "a=5x60x16", ReadOptions.AUTO.withTrials(16))).trials())
                .hasSize(16);
    }

    @ParameterizedTest
    @ValueSource(strings = {"v7", "v7.3"})
    void matlabsOwnFilesReadAlikeInBothVersions(String version) throws IOException {
        List<Object> found = new ArrayList<>();
        look(version, "string", root -> {
            found.add(root.field("accented_string").orElseThrow().texts());
            found.add(root.field("cell_strings").orElseThrow().texts());
            found.add(root.field("concatenated_strings").orElseThrow().texts());
        });
        look(
                version,
                "cell",
                root -> found.add(root.field("cell").orElseThrow().element(1).number()));
        look(
                version,
                "struct",
                root -> found.add(root.field("s2")
                        .orElseThrow()
                        .element(1)
                        .field("a")
                        .orElseThrow()
                        .number()));
        look(
                version,
                "array",
                root -> found.add(Arrays.toString(root.field("a2x2x2")
                        .orElseThrow()
                        .numbers()
                        .orElseThrow()
                        .values())));
        List<String> two = List.of("this is a string", "this is another string");
        assertThat(found)
                .containsExactly(
                        List.of("thé qüîck browñ fòx"),
                        two,
                        two,
                        2.01,
                        2.0,
                        "[1.0, 1.0, 3.0, 2.0, 4.0, 3.0, 2.0, 4.0]");
    }

    private static void look(String version, String name, Consumer<Value> look) throws IOException {
        Mat.read(SharedData.path("formats/mat/MAT.jl/" + version + "/" + name + ".mat"), root -> {
            look.accept(root);
            return null;
        });
    }

    @Test
    void packedBytesAreStreamedWhileReadsGoForwardsAndUnpackedOnceTheyDoNot() {
        byte[] bytes = new byte[3 << 20];
        new Random(0).nextBytes(bytes);
        AtomicInteger passes = new AtomicInteger();
        Bytes packed = PackedBytes.streamed(Path.of("packed"), bytes.length, () -> {
            passes.incrementAndGet();
            return new ByteArrayInputStream(bytes);
        });
        for (int at = 0; at < bytes.length; at += 30_001) {
            assertThat(packed.read(at, 1).get()).isEqualTo(bytes[at]);
        }
        assertThat(passes).hasValue(1);
        for (int at = bytes.length - 1; at > 0; at -= 30_001) {
            assertThat(packed.checked(at, 1).get()).isEqualTo(bytes[at]);
        }
        assertThat(passes).hasValueLessThan(7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cells.mat", "structs.mat", "stack.mat", "object.mat", "v73.mat", "groups.h5", "stack.npz"})
    void aDamagedFileIsReadOrRefusedInOneLine(String name) throws IOException {
        byte[] whole = Files.readAllBytes(FILES.resolve(name));
        Random random = new Random(0);
        int refused = 0;
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 20); round++) {
            byte[] bytes = Arrays.copyOf(whole, round % 9 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
            for (int change = 0; change <= round % 4; change++) {
                bytes[random.nextInt(bytes.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(20));
            }
            ReadOptions options = new ReadOptions(name.equals("cells.mat") ? "power+counts" : "", "");
            try (Recording recording = Recordings.open(Files.write(folder.resolve(name), bytes), options)) {
                recording.read(new int[] {0}, 0, (int)
                        Math.min(30, recording.contents().channels().get(0).samples()));
                if (recording instanceof Epochs epochs) {
                    epochs.columns().names().forEach(epochs.columns()::cells);
                }
            } catch (BadInputException e) {
                assertThat(e.getMessage()).contains(name).hasLineCount(1);
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }
}
