package org.neuroengine.formats.internal.readers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Samples;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.tree.Epochs;

/** FieldTrip and EEGLAB, on the files that test-data/toolboxes/make.py describes. */
class ToolboxesTest {
    private static final Path FILES = Samples.FILES.resolve("toolboxes");

    @TempDir
    Path folder;

    static List<String> continuous() {
        return List.of("fieldtrip.mat", "fieldtrip-73.mat", "inside.set", "inside-73.set", "beside.set");
    }

    static List<String> epoched() {
        return List.of("fieldtrip-epochs.mat", "fieldtrip-epochs-73.mat", "epochs.set", "epochs-beside-73.set");
    }

    @ParameterizedTest
    @MethodSource({"continuous", "epoched"})
    void samplesAreInVoltsUnderTheirNames(String name) throws IOException {
        Samples.assertWhole(FILES.resolve(name), ReadOptions.AUTO, 1e6);
        Contents contents = Samples.contents(FILES.resolve(name));
        assertThat(contents.electrodes())
                .extracting(Channel::name, Channel::unit)
                .containsExactly(tuple("G1", "V"), tuple("G2", "V"));
        assertThat(contents.channels().get(0).site().position()).endsWith(2.0, 3.0);
        assertThat(contents.toString()).doesNotContain("SECRET");
        Files.copy(FILES.resolve("beside.fdt"), folder.resolve("beside.fdt"));
        Samples.fuzz(FILES.resolve(name), folder, ReadOptions.AUTO);
    }

    @ParameterizedTest
    @MethodSource("continuous")
    void eventsAndBadSpansAreOnTheirSamples(String name) {
        Contents contents = Samples.contents(FILES.resolve(name));
        boolean eeglab = name.endsWith(".set");
        assertThat(contents.events())
                .extracting(Event::onset, Event::duration, Event::text)
                .startsWith(tuple(0.5, 0.5, "red"));
        assertThat(contents.events()).hasSize(eeglab ? 2 : 1);
        assertThat(contents.bad())
                .extracting(Event::onset, Event::duration)
                .containsExactly(eeglab ? tuple(2.0, 0.0) : tuple(2.25, 0.1));
        assertThat(contents.stretches()).map(Stretch::onset).isEqualTo(eeglab ? List.of(0.0, 2.0) : List.of(0.0));
    }

    @ParameterizedTest
    @MethodSource("epoched")
    void epochsAreLabelledAndMarkedBad(String name) {
        try (Epochs epochs = (Epochs) Recordings.open(FILES.resolve(name))) {
            assertThat(epochs.trials()).map(Epochs.Epoch::samples).containsExactly(200L, 200L, 200L);
            assertThat(epochs.events(200)).extracting(Event::onset, Event::text).endsWith(tuple(2.0, "blue"));
            assertThat(epochs.columns().cells(epochs.columns().likelyTexts().get(0)))
                    .contains(List.of("red", "green", "blue"));
            assertThat(epochs.columns().cells("bad").orElseThrow())
                    .map("true"::equals)
                    .containsExactly(false, false, true);
        }
    }

    @Test
    void aColumnOfTrialinfoOrOneTrialCanBeChosen() {
        try (Epochs epochs = (Epochs) Recordings.open(FILES.resolve("fieldtrip-epochs.mat"))) {
            assertThat(epochs.columns().cells("trialinfo2")).contains(List.of("1", "1", "2"));
            try (Recording second = Recordings.open(
                    FILES.resolve("fieldtrip-epochs.mat"), ReadOptions.AUTO.withSeries("data.trial{2}"))) {
                assertThat(second.contents().channels().get(1).name()).isEqualTo("G2");
                assertThat(second.read(new int[] {1}, 0, 200)).isEqualTo(epochs.read(new int[] {1}, 200, 200));
            }
        }
    }

    @Test
    void twoStructuresAreNotChosenAmong() {
        Path file = FILES.resolve("fieldtrip-two.mat");
        assertThatThrownBy(() -> Recordings.open(file)).hasMessageContainingAll("--series", "raw", "clean");
        assertThat(Samples.contents(file, ReadOptions.AUTO.withSeries("clean"))
                        .typical()
                        .samples())
                .isEqualTo(4);
    }

    @Test
    void samplesThatAreGoneOrCutShortAreNamed() throws IOException {
        Path set = Files.copy(FILES.resolve("beside.set"), folder.resolve("a.set"));
        assertThatThrownBy(() -> Recordings.open(set)).hasMessageContaining("old name.fdt");
        Files.write(folder.resolve("a.fdt"), new byte[7188]);
        assertThatThrownBy(() -> Recordings.open(set)).hasMessageContaining("7188 bytes of a.fdt");
    }

    @Test
    void aDataSetSavedAsAPlainMatFileKeepsItsStoredValuesAndItsChannelsNumbers() throws IOException {
        Path file = Files.copy(FILES.resolve("inside.set"), folder.resolve("a.mat"));
        Samples.assertWhole(file, ReadOptions.AUTO, 1);
        assertThat(Samples.contents(file).positions()).containsEntry("ch3", 2).containsEntry("EKG", 2);
    }
}
