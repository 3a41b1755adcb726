package org.neuroengine.speech.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.description.Part;

/** Folders and tables that no description explains. */
class FindingTrialsTest extends Workbench {
    private Path copy(String testFile, String name) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.copy(testData(testFile), folder.resolve(name));
    }

    private List<Trial> listed(String file, String header, String rows) {
        String lines = ("|" + rows).replace("|", "\n" + testData("trials/" + file) + ",");
        return trials(text("trials.csv", "recording," + header + lines), 50);
    }

    private static float firstSample(Trial trial) {
        try (Recording recording = trial.source().open()) {
            return recording.read(new int[] {0}, trial.local().from(50), 1)[0];
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "stack.npy; text; x|y|z",
                "stack.mat; text,trial; z,3|x,1|y,2",
                "stack.npz; text,index; z,2|x,0|y,1",
                "v73.mat; text,trial; x,0|y,1|z,2",
                "cells.mat; text,series; x,power{1}|y,power[1]|z,power(3)",
                "cells.mat; text,series,trial; x,power,1|y,power,2|z,power,3",
                "structs.mat; text,series; x,trials(1).ecog|y,trials(2).ecog|z,trials(3)",
                "groups.h5; text,series; x,trial_8/input_features|y,/trial_9|z,trial_10/input_features"
            })
    void aTablePointsAtTrialsInsideAFile(String file, String header, String rows) {
        assertThat(listed(file, header, rows))
                .extracting(Trial::text, FindingTrialsTest::firstSample)
                .containsExactlyInAnyOrder(tuple("x", 0f), tuple("y", 1000f), tuple("z", 2000f));
    }

    @Test
    void aTableCutsTrialsInsideAFileAndGivesTheirParts() {
        assertThat(listed("groups.h5", "text,trial,onset,duration,part", "x,3,0,0.1,train|y,3,0.1,0.1,Test"))
                .extracting(FindingTrialsTest::firstSample, Trial::part)
                .containsExactly(tuple(2000f, Part.TRAIN), tuple(2050f, Part.TEST));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "stack.npy; text; x|y; holds 3 trials, and 2 rows name it",
                "stack.npy; text,trial; x,4; line 2: there is no trial 4 in stack.npy, which has 1 to 3",
                "stack.npy; text,trial; x,2|y,2; line 2: it lists all of stack.npy:data[1], and so does line 3",
                "stack.npy; text,trial; x,3|y,|z,1; line 3: it has no trial",
                "object.mat; text; x|y; line 2: it lists all of object.mat, and so does line 3"
            })
    void aRowThatPointsNowhereOrTwiceIsNamed(String file, String header, String rows, String words) {
        assertThatThrownBy(() -> listed(file, header, rows)).hasMessageContaining(words);
    }

    @Test
    void aFileOfTrialsBringsItsOwnTextAndBlocksAndSaysWhence() {
        assertThat(trials(testData("trials/structs.mat"), 1))
                .extracting(Trial::text, Trial::block)
                .containsExactly(tuple("a cat", "1"), tuple("thé dog ran", "1"), tuple("go", "2"));
        assertThat(listed("structs.mat", "subject", "S1"))
                .extracting(Trial::text, Trial::subject, Trial::block)
                .hasSize(3)
                .endsWith(tuple("go", "S1", "2"));
        assertThat(String.join("\n", notices)).contains("took the text from text", "took the block from block");
    }

    @Test
    void aBadSpanIsNoTrialAndExcludesThoseInItWhoeverListsThem() throws IOException {
        copy("formats/latin1.edf", "sub-1/ieeg/sub-1_ieeg.edf");
        text("sub-1/ieeg/sub-1_events.tsv", "onset\tduration\ttrial_type\n0\t1\tred\n1.2\t0.5\tBAD_jump\n1\t1\tblue\n");
        assertThat(trials(folder, 1)).extracting(Trial::text).containsExactly("red");
        String row = "sub-1/ieeg/sub-1_ieeg.edf,";
        Path table = text("t.csv", "recording,onset,duration,text\n" + row + "1.5,1,x\n" + row + "2,1,y\n");
        assertThat(trials(table, 1)).extracting(Trial::text).containsExactly("y");
        assertThat(notices).anyMatch(notice -> notice.contains("marked bad") && notice.contains("t.csv, line 2"));
    }

    @Test
    void aLinkThatWasNotFetchedIsCalledThat() throws IOException {
        Files.createSymbolicLink(folder.resolve("a.edf"), Path.of("../.git/annex/objects/a.edf"));
        assertThatThrownBy(() -> trials(folder, 1)).hasMessageContaining("datalad get");
        assertThatThrownBy(() -> trials(text("t.csv", "recording\na.edf\n"), 1)).hasMessageContaining("datalad get");
    }

    @Test
    void whatAFolderHoldsBesideItsRecordingsIsNamed() throws IOException {
        npy("a.npy", 100, 2, (t, c) -> t);
        for (String name : List.of("a.wav", "noise.wav", "b.fif", "notes.h5")) {
            text(name, "");
        }
        assertThat(trials(folder, 50)).hasSize(1);
        assertThat(notices)
                .singleElement()
                .asString()
                .contains("passed over noise.wav, notes.h5, b.fif (FIF is not read)");
        copy("formats/latin1.edf", "a.edf");
        assertThatThrownBy(() -> trials(folder, 50)).hasMessageContaining("a.edf and a.npy look like one recording");
    }

    @Test
    void aReadmeIsNoRecording() throws IOException {
        copy("formats/latin1.edf", "unpacked/a.edf");
        text("data_readme.txt", "About these files.\n");
        assertThat(trials(folder, 50)).map(trial -> trial.source().name()).containsOnly("a.edf");
    }

    @Test
    void twoTrialTablesMustAgree() {
        npy("a.npy", 100, 2, (t, c) -> t);
        text("trials.csv", "recording,text\na.npy,x\n");
        text("trials.tsv", "recording\ttext\na.npy\tx\n");
        assertThat(trials(folder, 50)).hasSize(1);
        text("trials.tsv", "recording\ttext\na.npy\ty\n");
        assertThatThrownBy(() -> trials(folder, 50)).hasMessageContaining("trials.csv and trials.tsv differ");
    }

    @Test
    void aWrappedDandiFolderOpensWithItsSubjects() throws IOException {
        copy("formats/chunked.nwb", "000123/sub-A/sub-A_ses-1.nwb");
        assertThat(trials(folder, 1))
                .extracting(Trial::subject, Trial::text)
                .containsExactly(tuple("A", "hello there"));
        assertThat(notices).anyMatch(notice -> notice.contains("its only folder, 000123"));
    }

    @Test
    void twoAmplifiersAtOnceNeedAChoice() throws IOException {
        copy("formats/latin1.edf", "sub-1/ieeg/sub-1_acq-a_ieeg.edf");
        copy("formats/v73.mat", "sub-1/ieeg/sub-1_acq-b_ieeg.mat");
        assertThatThrownBy(() -> trials(folder, 1)).hasMessageContaining("--acquisition: a, b");
        DataSet.Defaults chosen = recipe("lstm", "acquisition=B").data().defaults();
        assertThat(DataSet.read(List.of(folder), chosen, context))
                .singleElement()
                .matches(trial -> trial.source().name().endsWith(".mat"));
    }
}
