package org.neuroengine.formats.internal.bids;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Samples;
import org.neuroengine.formats.internal.readers.Recordings;

class BidsTest {
    @TempDir
    Path root;

    private Path write(String name, String text) throws IOException {
        Path file = root.resolve(name.substring(0, 5)).resolve("ieeg").resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    private Path copy(String source, String name) throws IOException {
        return Files.write(write(name, ""), Files.readAllBytes(Samples.FILES.resolve(source)));
    }

    @Test
    void namelessChannelsAreNamedByPlaceAndStillAnswerToTheirNumbers() throws IOException {
        write("sub-1_channels.tsv", "name\ttype\tstatus\nLA1\tSEEG\tn/a\nLA2\tSEEG\tbad\nEKG\tSEEG\tgood\n");
        Contents contents = Samples.contents(copy("faults/plain.nwb", "sub-1_ieeg.nwb"));
        assertThat(contents.electrodes())
                .extracting(Channel::name, channel -> channel.site().fault())
                .containsExactly(tuple("LA1", ""), tuple("LA2", "marked bad"));
        assertThat(contents.positions()).containsEntry("ch2", 1).containsEntry("LA2", 1);
    }

    @Test
    void badSpansOfTheTableJoinThoseOfTheFile() throws IOException {
        write("sub-1_events.tsv", "onset\tduration\ttrial_type\tsample\n1\t0.5\tred\t200\n1.2\t0.1\tBAD_cough\t240\n");
        Contents contents = Samples.contents(copy("faults/plain.nwb", "sub-1_ieeg.nwb"));
        assertThat(contents.events()).extracting(Event::onset, Event::text).containsExactly(tuple(1.0, "red"));
        assertThat(contents.bad()).map(Event::text).containsExactly("invalid_times", "BAD_cough");
    }

    @Test
    void twoTablesThatBothApplyAreRefused() throws IOException {
        write("sub-1_task-a_events.tsv", "onset\n");
        write("sub-1_run-1_events.tsv", "onset\n");
        Path file = copy("formats/latin1.edf", "sub-1_task-a_run-1_ieeg.edf");
        assertThatThrownBy(() -> Recordings.open(file)).hasMessageContainingAll("task-a_events", "run-1_events");
    }

    @Test
    void noRecordingIsDroppedSilentlyOrTakenTwice() throws IOException {
        Path read = write("sub-1_ieeg.vhdr", "");
        write("sub-1_ieeg.eeg", "");
        write("sub-1_ieeg.json", "{}");
        Path unread = Files.createDirectories(root.resolve("sub-2/ieeg/sub-2_ieeg.mefd"));
        write("sub-3_ieeg.json", "{}");
        Files.createDirectories(root.resolve("sub-4/eeg"));
        assertThat(Bids.recordings(root)).containsExactlyInAnyOrder(read, unread);
        assertThat(String.join("\n", Bids.passedOver(root))).contains("1 recordings", "sub-3_ieeg", "named eeg");
        write("sub-1_ieeg.edf", "");
        assertThatThrownBy(() -> Bids.recordings(root)).hasMessageContainingAll("sub-1_ieeg.edf", "sub-1_ieeg.vhdr");
    }

    @ParameterizedTest
    @CsvSource({
        "a.mefd, MEF3, pymef",
        "a_raw.fif.gz, FIF, read_raw_fif",
        "a.nwb.zarr, Zarr, hdmf-zarr",
        "a.xdf, XDF, EEGLAB",
        "a.tsq, TDT, NeuroConv",
        "a.lay, Persyst, read_raw_persyst",
        "a.EEG, Nihon Kohden, read_raw_nihon"
    })
    void formatsThatAreNotReadAreNamedWithAWayToConvertThem(String name, String format, String way) throws IOException {
        Path file = Files.writeString(root.resolve(name), "EEG-1100C V01.00");
        assertThatThrownBy(() -> Recordings.open(file)).hasMessageContainingAll(format, way);
    }

    @Test
    void aLinkToContentsThatWereNotFetchedIsCalledThat() throws IOException {
        Path link = Files.createSymbolicLink(root.resolve("a.edf"), Path.of(".git/annex/objects/a.edf"));
        assertThatThrownBy(() -> Recordings.open(link)).hasMessageContaining("datalad get");
    }
}
