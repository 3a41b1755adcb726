package org.neuroengine.speech.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.Workbench;

class DataSetTest extends Workbench {
    private List<Trial> read(String rows) {
        npy("a.npy", 1000, 2, (t, c) -> t);
        return DataSet.read(
                List.of(text("trials.csv", "recording,text,onset,duration,block\n" + rows.replace('|', '\n'))),
                100.0,
                context);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "a.npy,x,512.3,1,1; line 2: onset 512.3 s is past the end of a.npy (10.0 s)",
                "a.npy,x,9,2,1; ends at 11.00 s",
                "a.npy,x,1,1,1|a.npy,y,,,1; line 3: it has no onset",
                "a.npy,x,1,,1|a.npy,y,3,1,1; line 2: it has no duration",
                "a.npy,x,1,1,1|a.npy,y,3,1,; line 3: it has no block",
                "b.npy,x,1,1,1; line 2: there is no file b.npy",
                "a.npy,x,-1,1,1; an onset of 0 or more",
                "a.npy,x,soon,1,1; onset \"soon\" is not a number",
                "|; no trials"
            })
    void badRowsAreNamed(String rows, String words) {
        assertThatThrownBy(() -> read(rows))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void theLastBlockInNaturalOrderIsHeldOutAndNothingThatOverlapsItIsLearnt() {
        Split split = Split.of(read("a.npy,x,0,2,10|a.npy,y,1.5,1,9|a.npy,z,3,1,09"), List.of(), context);
        assertThat(split.test()).extracting(Trial::text).containsExactly("x");
        assertThat(split.train())
                .extracting(Trial::text, Trial::block)
                .containsExactly(org.assertj.core.groups.Tuple.tuple("z", "9"));
        assertThat(notices).anyMatch(notice -> notice.contains("overlap"));
    }

    @Test
    void oneBlockGivesItsLastFifthAndSaysSo() {
        List<Trial> trials = read(IntStream.range(0, 10)
                .mapToObj(i -> "a.npy,w" + i + "," + i + ",1,")
                .collect(Collectors.joining("|")));
        assertThat(Split.of(trials, List.of(), context).test())
                .extracting(Trial::text)
                .containsExactly("w8", "w9");
        assertThat(notices).anyMatch(notice -> notice.contains("last fifth"));
        assertThatThrownBy(() -> Split.of(trials, List.of("7"), context)).hasMessageContaining("no block 7");
    }
}
