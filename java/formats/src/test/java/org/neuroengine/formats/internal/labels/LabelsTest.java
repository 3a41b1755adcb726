package org.neuroengine.formats.internal.labels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.formats.internal.BadSpans;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Stretch;

class LabelsTest {
    private final List<String> notices = new ArrayList<>();

    @TempDir
    Path folder;

    /** Rows are apart by slashes, and the nth lasts from n to n + 0.5 s. */
    private Path table(String rows) throws IOException {
        String[] lines = rows.split("/");
        StringBuilder text = new StringBuilder("onset,duration," + lines[0] + "\n");
        for (int i = 1; i < lines.length; i++) {
            text.append(i + ",0.5," + lines[i] + "\n");
        }
        return Files.writeString(folder.resolve("events.csv"), text);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            trial_type,value,stim_file/red,1,a.wav/green,2,b.wav; red green; ''
            trial_type,Text/sentence,hi/sentence,bye;             hi bye;    not trial_type
            trial_type,value/red,S 1/green,S 2;                   red green; not value
            condition,speak/baa,true/dee,false;                   baa dee;   from condition
            colour,shape/red,box/green,ball;                      ' ';       without text
            """)
    void theOnlyPlausibleColumnIsTakenAndTheOthersAreNamed(String rows, String texts, String said) throws IOException {
        List<Event> events = Labels.events(table(rows), "", notices::add);
        assertThat(String.join(" ", events.stream().map(Event::text).toList())).isEqualTo(texts);
        assertThat(String.join("", notices)).contains(said);
        assertThat(notices).hasSize(said.isEmpty() ? 0 : 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"trial_type,value", "trial_type,spoken", "sentence,word"})
    void severalPlausibleColumnsAreRefusedAndOneCanBeChosen(String header) throws IOException {
        Path file = table(header + "/word,boom/fixation,+/word,vis");
        String second = header.split(",")[1];
        assertThatThrownBy(() -> Labels.events(file, "", notices::add))
                .hasMessageContainingAll("--label-column", second);
        assertThat(Labels.events(file, second, notices::add)).map(Event::text).containsExactly("boom", "+", "vis");
        assertThatThrownBy(() -> Labels.events(file, "other", notices::add)).hasMessageContaining("no column other");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            trial_type/red/BAD_artifact/bad_ACQ_SKIP/BAD/Bad Interval/boundary; 1
            trial_type/good/bad/badge/bad news;                                 4
            trial_type/GOOD/BAD;                                                2
            word/boundary/artifact/BAD_;                                        3
            word,status,is_valid,rejected/a,bad,1,0/b,good,0,0/c,good,1,true/d,good,1,0; 1
            """)
    void marksAreToldFromWords(String rows, int kept) throws IOException {
        assertThat(BadSpans.among(Labels.table(table(rows))).events()).hasSize(kept);
    }

    @Test
    void aTrialIsBadIfItOverlapsASpanOrHoldsACut() {
        List<Event> annotations = List.of(
                new Event(1, 1, "red"),
                new Event(1.5, 0.5, "bad"),
                new Event(5, 30, "boundary"),
                new Event(8, 1, "Bad Interval/UserDefined"));
        Contents contents = Contents.annotated(
                "edf", List.of(), annotations, List.of(), List.of(Stretch.FIRST), Contents.Extras.NONE);
        assertThat(Stream.of(0.5, 1.0, 2.0, 4.0, 4.5, 5.0, 8.9)
                        .filter(onset -> contents.badSpan(onset, 1).isPresent()))
                .containsExactly(1.0, 4.5, 8.9);
    }

    @Test
    void shiftJisIsNotTakenForWesternText() throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "onset,text\n1,キシ\n", Charset.forName("Shift_JIS"));
        assertThatThrownBy(() -> Labels.table(file)).hasMessageContaining("Save it as UTF-8");
    }

    /** Each tier is its name, the onset of its first interval and how many intervals share that second. */
    private Path textGrid(String... tiers) throws IOException {
        StringBuilder text = new StringBuilder("\"ooTextFile\" \"TextGrid\" 0 9 <exists> " + tiers.length + "\n");
        for (String tier : tiers) {
            String[] parts = tier.split(",");
            double onset = Double.parseDouble(parts[1]);
            int count = Integer.parseInt(parts[2]);
            text.append("\"IntervalTier\" \"" + parts[0] + "\" 0 9 " + count + "\n");
            for (double i = 0; i < count; i++) {
                text.append((onset + i / count) + " " + (onset + (i + 1) / count) + " \"" + parts[0] + "\"\n");
            }
        }
        return Files.writeString(folder.resolve("a.TextGrid"), text);
    }

    @ParameterizedTest
    @CsvSource({"patient phones, examiner phones", "A, B"})
    void twoSpeakersTiersAreRefusedAndOneCanBeChosen(String first, String second) throws IOException {
        Path file = textGrid(first + ",1,3", second + ",4,5");
        assertThatThrownBy(() -> Labels.phonemes(file)).hasMessageContainingAll("--tier", first, second);
        assertThat(Labels.phonemes(file, first, notices::add)).hasSize(3);
        assertThatThrownBy(() -> Labels.phonemes(file, "C", notices::add)).hasMessageContaining("no tier C");
    }

    @ParameterizedTest
    @ValueSource(strings = {"phones", "sounds"})
    void theTierThatDividesTheWordsIsTakenAndNamed(String name) throws IOException {
        assertThat(Labels.phonemes(textGrid("words,1,2", name + ",1,6"), "", notices::add))
                .hasSize(6);
        assertThat(notices).singleElement().asString().contains("the tier " + name, "words");
    }
}
