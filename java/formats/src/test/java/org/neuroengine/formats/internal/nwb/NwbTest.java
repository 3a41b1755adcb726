package org.neuroengine.formats.internal.nwb;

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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.LabelColumn;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Samples;
import org.neuroengine.formats.internal.readers.Recordings;

/** On the files that test-data/faults/make.py describes. */
class NwbTest {
    private static final Path FILES = Samples.FILES.resolve("faults");
    private static final Path FILTERS = FILES.resolve("filters.nwb");

    @TempDir
    Path folder;

    private static ReadOptions series(String name) {
        return ReadOptions.AUTO.withSeries(name);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"blosc-blosclz", "blosc-lz4", "blosc-snappy", "blosc-zlib", "blosc-zstd", "blosc-skipped", "zstd"
            })
    void compressedSeriesRead(String name) {
        Samples.assertWhole(FILTERS, series(name), 1e6);
    }

    @Test
    void damagedCompressedDataIsReadOrRefused() throws IOException {
        Samples.fuzz(FILTERS, folder, series("blosc-lz4"));
    }

    @ParameterizedTest
    @CsvSource({"scale-offset, scale-offset filter", "plug-in, ZFP filter"})
    void otherFiltersAreNamedWithTheirMend(String name, String words) {
        assertThatThrownBy(() -> Recordings.open(FILTERS, series(name)))
                .hasMessageContainingAll(words, "h5repack -f GZIP");
    }

    @ParameterizedTest
    @ValueSource(strings = {"data-link.nwb", "series-link.nwb"})
    void linksLeadToTheFileBeside(String name) {
        Samples.assertWhole(FILES.resolve(name), ReadOptions.AUTO, 1e6);
        assertThat(Samples.contents(FILES.resolve(name)).extras().files()).containsExactly(FILES.resolve("raw.nwb"));
    }

    @Test
    void aLostFileIsNamed() throws IOException {
        assertThatThrownBy(() -> Recordings.open(FILES.resolve("lost-data.nwb")))
                .hasMessageContaining("gone.nwb");
        Path alone = Files.copy(FILES.resolve("series-link.nwb"), folder.resolve("alone.nwb"));
        assertThatThrownBy(() -> Recordings.open(alone)).hasMessageContaining("raw.nwb");
    }

    @Test
    void plainTimeSeriesAreToldApartAndTheChoiceIsSaid() throws IOException {
        Samples.assertWhole(FILES.resolve("plain.nwb"), ReadOptions.AUTO, 1e6);
        Contents contents = Samples.contents(FILES.resolve("plain.nwb"));
        assertThat(contents.extras().audio()).isEqualTo("acquisition/Audio");
        assertThat(String.join("\n", contents.notices()))
                .contains("read acquisition/iEEG", "--series", "1 of its timestamps", "cues");
        Samples.fuzz(FILES.resolve("plain.nwb"), folder, ReadOptions.AUTO);
    }

    @Test
    void trialsKeepTheirColumnsAndLandOnTheirSamples() {
        Contents contents = Samples.contents(FILES.resolve("plain.nwb"));
        assertThat(contents.events())
                .extracting(event -> Math.round(event.onset() * 200), Event::text, event -> event.column("speak"))
                .containsExactly(
                        tuple(20L, "red", "true"), tuple(200L, "green blue", "false"), tuple(400L, "white", "true"));
        assertThat(contents.events())
                .map(event -> contents.badSpan(event.onset(), event.duration()).isPresent())
                .containsExactly(false, false, true);
    }

    @Test
    void anotherTableCanBeTheEvents() {
        List<Event> cues = Samples.contents(FILES.resolve("plain.nwb"), new ReadOptions("", "", "cues/shown", ""))
                .events();
        assertThat(LabelColumn.apply(cues, "cues/shown", "file", notice -> {}))
                .map(Event::text)
                .containsExactly("ready");
    }

    @Test
    void severalSeriesOrMicrophonesAreNotChosenAmong() {
        Path file = FILES.resolve("choices.nwb");
        assertThatThrownBy(() -> Recordings.open(file)).hasMessageContainingAll("--series", "left_ecog", "right_ecog");
        Contents contents = Samples.contents(file, series("left_ecog"));
        assertThat(contents.extras().audio()).isEmpty();
        assertThat(contents.notices()).anyMatch(notice -> notice.contains("--microphone"));
        assertThat(contents.electrodes()).map(Channel::name).containsExactly("G1");
        assertThat(Samples.contents(file, series("left_ecog").withMicrophone("mic2"))
                        .extras()
                        .audio())
                .endsWith("mic2");
    }
}
