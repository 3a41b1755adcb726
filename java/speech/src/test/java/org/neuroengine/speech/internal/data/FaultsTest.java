package org.neuroengine.speech.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.speech.internal.Workbench;

/** What the readers find in a file reaches the trials. */
class FaultsTest extends Workbench {
    private List<Trial> read(Path data, String... settings) {
        return DataSet.read(List.of(data), recipe("lstm", settings).data().defaults(), context);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fieldtrip-epochs.mat", "epochs.set"})
    void aBadEpochIsLeftOutWhoeverLabelsIt(String name) {
        Path file = testData("toolboxes/" + name);
        assertThat(read(file)).map(Trial::text).containsExactly("red", "green");
        Path table = text("trials.csv", "recording,trial,text\n" + file + ",3,c\n" + file + ",1,a\n");
        assertThat(read(table)).map(Trial::text).containsExactly("a");
        assertThat(notices).anyMatch(notice -> notice.contains("Leaving out trials that are marked bad"));
    }

    @Test
    void aTablesOnsetsFollowTheTimestampsAndInvalidTimesAreLeftOut() {
        Path file = testData("faults/plain.nwb");
        Path table = text("trials.csv", "recording,onset,duration\n" + file + ",1.008,0.5\n" + file + ",2,0.5\n");
        assertThat(read(table)).map(trial -> trial.span().from(200)).containsExactly(200L);
        assertThat(read(file, "label_column=cues/shown")).map(Trial::text).containsExactly("ready");
    }

    @Test
    void aModelFindsChannelsByTheNumbersThatTheyOnceHad() throws IOException {
        Path ieeg = Files.createDirectories(folder.resolve("sub-1/ieeg"));
        Files.copy(testData("faults/plain.nwb"), ieeg.resolve("sub-1_ieeg.nwb"));
        text("sub-1/ieeg/sub-1_channels.tsv", "name\nLA1\nLA2\nEKG\n");
        text("sub-1/ieeg/sub-1_task-lost_ieeg.json", "{}");
        Source source = read(folder).get(0).source();
        try (Recording recording = source.open()) {
            assertThat(source.signal(recording, List.of("ch3", "ch1")).read(0, 9))
                    .isEqualTo(source.signal(recording, List.of("EKG", "LA1")).read(0, 9));
        }
        assertThat(notices).anyMatch(notice -> notice.contains("sub-1_task-lost_ieeg"));
    }

    @Test
    void theTierAndTheMicrophoneAreSettings() {
        String tier = "\"IntervalTier\" \"%s phones\" 0 1 1 0 1 \"%<s\"\n";
        text("a.TextGrid", "\"ooTextFile\" \"TextGrid\" 0 1 <exists> 2\n" + tier.formatted("A") + tier.formatted("B"));
        Path table = text(
                "trials.csv",
                "recording,series,phonemes\n" + testData("faults/choices.nwb") + ",left_ecog,a.TextGrid\n");
        Source open = read(table).get(0).source();
        assertThat(String.join("\n", notices)).contains("--tier", "--microphone");
        assertThatThrownBy(open::readPhonemes).hasMessageContaining("--tier");
        assertThat(open.audio()).isNull();
        Source chosen = read(table, "tier=B phones", "microphone=mic2").get(0).source();
        assertThat(chosen.readPhonemes()).map(Event::text).containsExactly("B");
        assertThat(chosen.audio()).isEqualTo(chosen.file());
    }

    @Test
    void aRateThatTheColumnOfTimesContradictsIsNamed() {
        trials(text("a.csv", "time,a\n0,1\n4,2\n8,1\n12,2\n"), 1000);
        assertThat(notices).anyMatch(notice -> notice.contains("does not fit 1000 Hz"));
    }
}
