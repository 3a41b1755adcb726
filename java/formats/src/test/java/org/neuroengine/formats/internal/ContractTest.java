package org.neuroengine.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.SharedData;
import org.neuroengine.formats.internal.labels.Labels;
import org.neuroengine.formats.internal.readers.Recordings;

/** Every reader on the same three channels, which test-data/formats/make.py describes. */
class ContractTest {
    private static final Path FILES = Path.of(System.getProperty("project.root"), "test-data", "formats");

    @TempDir
    Path folder;

    static Stream<String> files() {
        return Stream.of(
                "latin1.edf",
                "paused.bdf",
                "renamed.vhdr",
                "paused.ns2",
                "jittered.ns2",
                "chunked.nwb",
                "paused.nwb",
                "struct.mat",
                "v73.mat",
                "arrays.npz");
    }

    @ParameterizedTest
    @MethodSource("files")
    void anyChannelsAndTimesReadInVolts(String name) {
        try (Recording recording = Recordings.open(FILES.resolve(name))) {
            assertThat(recording.contents().typical().rate()).isCloseTo(200, within(0.01));
            assertThat(recording.contents().typical().samples()).isEqualTo(600);
            Random random = new Random(0);
            for (int round = 0; round < 30; round++) {
                int from = random.nextInt(600);
                int[] channels =
                        random.ints(1 + random.nextInt(3), 0, 3).distinct().toArray();
                float[] values = recording.read(channels, from, 1 + random.nextInt(600 - from));
                for (int i = 0; i < values.length; i++) {
                    assertThat(values[i] * 1e6)
                            .isCloseTo(
                                    (7 * (from + i / channels.length) + 100 * channels[i % channels.length]) % 1000
                                            - 500,
                                    within(1e-3));
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("files")
    void namesEventsAndPausesAreKeptAndThePatientIsNot(String name) {
        try (Recording recording = Recordings.open(FILES.resolve(name))) {
            Contents contents = recording.contents();
            assertThat(contents.channels().get(2).name()).isEqualTo(name.matches(".*(mat|npz)") ? "ch3" : "G3");
            assertThat(contents.stretches().stream().mapToDouble(Stretch::onset).toArray())
                    .containsExactly(name.startsWith("paused") ? new double[] {0, 6} : new double[1], within(1e-3));
            assertThat(contents.events())
                    .map(event -> event.text() + " " + (float) event.onset() + " " + (float) event.duration())
                    .isEqualTo(name.matches(".*(df|vhdr|nwb)") ? List.of("hello there 0.5 1.0") : List.of());
            assertThat(contents.toString()).doesNotContain("SECRET", "1951");
        }
    }

    @ParameterizedTest
    @MethodSource("files")
    void aDamagedFileIsReadOrRefusedInOneLine(String name) throws IOException {
        Files.copy(FILES.resolve("renamed.eeg"), folder.resolve("renamed.eeg"));
        byte[] whole = Files.readAllBytes(FILES.resolve(name));
        Random random = new Random(0);
        int refused = 0;
        for (int round = 0; round < 150; round++) {
            byte[] bytes = Arrays.copyOf(whole, round % 5 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
            for (int change = 0; change <= round % 7; change++) {
                bytes[random.nextInt(Math.min(bytes.length, 1 << 6 + round % 11))] =
                        (byte) (random.nextBoolean() ? random.nextInt() : '0' + random.nextInt(10));
            }
            try (Recording recording = Recordings.open(Files.write(folder.resolve(name), bytes))) {
                recording.read(new int[] {0}, 0, (int)
                        Math.min(600, recording.contents().channels().get(0).samples()));
            } catch (BadInputException e) {
                assertThat(e.getMessage())
                        .contains("renamed".equals(FileNames.stem(Path.of(name))) ? "." : name)
                        .hasLineCount(1);
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    @ParameterizedTest
    @MethodSource("files")
    void anotherFormatUnderItsNameIsRefused(String name) throws IOException {
        Path file = Files.copy(FILES.resolve(name.endsWith("df") ? "arrays.npz" : "latin1.edf"), folder.resolve(name));
        assertThatThrownBy(() -> Recordings.open(file)).isInstanceOf(BadInputException.class);
    }

    @Test
    void edfKeepsEachRateAndSaysThatItsLastRecordIsCut() {
        try (Recording recording = Recordings.open(FILES.resolve("latin1.edf"))) {
            assertThat(recording.contents().channels())
                    .extracting(Channel::rate)
                    .containsExactly(200.0, 200.0, 200.0, 1.0);
            assertThat(recording.read(new int[] {3}, 2, 1)).containsExactly(95);
            assertThat(recording.contents().notices()).anyMatch(notice -> notice.contains("record"));
        }
    }

    @Test
    void nwbElectrodesComeFromTheRowsThatTheSeriesNames() {
        try (Recording recording = Recordings.open(FILES.resolve("chunked.nwb"))) {
            List<Site> sites =
                    recording.contents().channels().stream().map(Channel::site).toList();
            assertThat(sites).map(site -> site.fault().isEmpty()).containsExactly(true, false, true);
            assertThat(sites.get(2).position()).containsExactly(3.0, 3.0, 3.0);
            assertThat(sites.get(2).region()).isEqualTo("precentral");
        }
    }

    @Test
    void bidsSidecarsAddTypesFaultsPlacesMainsAndEvents() throws IOException {
        Path ieeg = Files.createDirectories(folder.resolve("sub-1/ieeg"));
        Files.writeString(folder.resolve("dataset_description.json"), "{}");
        Files.writeString(folder.resolve("task-say_ieeg.json"), "\ufeff{\"PowerLineFrequency\": 50}");
        Files.writeString(
                ieeg.resolve("sub-1_task-say_channels.tsv"),
                "Name\tType\tStatus\r\nG3\tseeg\t n/a \r\nG1\tECOG\tBAD\r\nG2\tECOG\tgood\r\n",
                StandardCharsets.UTF_16);
        Files.writeString(ieeg.resolve("sub-1_electrodes.tsv"), "name;x;y;z\nG2;1,5;2;3\n");
        Files.writeString(
                ieeg.resolve("sub-1_task-say_events.tsv"),
                "onset\tduration\ttrial_type\n\n1\t0.5\tcafé\n",
                StandardCharsets.ISO_8859_1);
        try (Recording recording =
                Recordings.open(Files.copy(FILES.resolve("latin1.edf"), ieeg.resolve("sub-1_task-say_ieeg.edf")))) {
            List<Site> sites =
                    recording.contents().channels().stream().map(Channel::site).toList();
            assertThat(sites.get(0).fault()).isNotEmpty();
            assertThat(sites.get(1).position()).containsExactly(1.5, 2.0, 3.0);
            assertThat(sites.get(2).kind()).isEqualTo(Site.Kind.NEURAL);
            assertThat(recording.contents().extras().mainsHz()).isEqualTo(50);
            assertThat(recording.contents().events()).extracting(Event::text).containsExactly("café");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "ISO-8859-1"})
    void textGridsReadInBothFormsWithQuotesAndNewlines(String charset) throws IOException {
        String text = """
                File type = "ooTextFile"
                Object class = "TextGrid"

                xmin = 0
                xmax = 2
                tiers? <exists>
                size = 1
                item []:
                    item [1]:
                        class = "IntervalTier"
                        name = "phones"
                        xmin = 0
                        xmax = 2
                        intervals: size = 1
                        intervals [1]:
                            xmin = 0.5
                            xmax = 2
                            text = "é ""x""
                y"
                """;
        for (String form : List.of(text, text.replaceAll("(?m)^ *((intervals: )?[a-z]+ = |tiers\\? |.*\\]:\n)", ""))) {
            Path file = Files.writeString(folder.resolve("a.TextGrid"), form, Charset.forName(charset));
            assertThat(Labels.phonemes(file))
                    .extracting(Event::onset, Event::duration, Event::text)
                    .containsExactly(tuple(0.5, 1.5, "é \"x\"\ny"));
        }
    }

    @Test
    void matlabsCompactDatasetsReadAndDraftNwbIsRefusedForItsRegionReferences() {
        try (Recording recording =
                Recordings.open(SharedData.path("formats/mat/MAT.jl/v7.3/array.mat"), new ReadOptions("a2x2", ""))) {
            assertThat(recording.read(new int[] {0, 1}, 0, 2)).containsExactly(1, 3, 4, 2);
        }
        Path draft = SharedData.path("formats/nwb/matnwb/ecephys_tutorial.nwb");
        assertThatThrownBy(() -> Recordings.open(draft)).hasMessageContaining("Region references");
    }
}
