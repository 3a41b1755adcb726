package org.neuroengine.speech.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.pipeline.Grid;
import org.neuroengine.speech.internal.simulation.Simulation;
import org.neuroengine.speech.internal.simulation.Simulator;

class DataSetTest extends Workbench {
    private List<Trial> read(String rows) {
        npy("a.npy", 1000, 2, (t, c) -> t);
        return trials(text("trials.csv", "recording,text,onset,duration,block\n" + rows.replace('|', '\n')), 100);
    }

    private Split split(List<Trial> trials, String... settings) {
        return new Splitter(recipe("lstm", settings).data(), 0, context).split(trials);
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
        Split split = split(read("a.npy,x,0,2,10|a.npy,y,1.5,1,9|a.npy,z,3,1,09"));
        assertThat(split.test()).extracting(Trial::text).containsExactly("x");
        assertThat(split.train()).extracting(Trial::text, Trial::block).containsExactly(tuple("z", "9"));
        assertThat(notices).anyMatch(notice -> notice.contains("overlap"));
    }

    @Test
    void oneBlockGivesItsLastFifthAndSaysSo() {
        List<Trial> trials = read(IntStream.range(0, 10)
                .mapToObj(i -> "a.npy,w" + i + "," + i + ",1,")
                .collect(Collectors.joining("|")));
        assertThat(split(trials).test()).extracting(Trial::text).containsExactly("w8", "w9");
        assertThat(notices).anyMatch(notice -> notice.contains("last fifth"));
        assertThatThrownBy(() -> split(trials, "test_blocks=7")).hasMessageContaining("no block 7");
    }

    @Test
    void thePapersSplitHoldsOutOneTrialOfEachWordTwice() {
        List<Trial> trials = read(IntStream.range(0, 18)
                .mapToObj(i -> "a.npy,w" + i % 3 + "," + i / 2.0 + ",0.4,")
                .collect(Collectors.joining("|")));
        List<Trial> test = split(trials, "split=words").test();
        Split tuning = split(trials, "split=words", "validation=true");
        assertThat(test).extracting(Trial::text).containsExactlyInAnyOrder("w0", "w1", "w2");
        assertThat(tuning.test()).hasSize(3).doesNotContainAnyElementsOf(test);
        assertThat(tuning.train())
                .hasSize(12)
                .doesNotContainAnyElementsOf(test)
                .doesNotContainAnyElementsOf(tuning.test());
    }

    @Test
    void aTrialAfterAPauseLandsOnItsSampleAndOneAcrossItIsRefused() {
        String header = "recording,text,onset,duration\n" + testData("formats/paused.bdf");
        Trial trial = trials(text("late.csv", header + ",x,6.5,0.25\n"), 1).get(0);
        try (Recording recording = trial.source().open()) {
            assertThat(trial.source()
                            .signal(recording, List.of("G1"))
                            .read(trial.local().from(200), 1)[0])
                    .isCloseTo((7 * 500 % 1000 - 500) * 1e-6f, within(1e-9f));
        }
        assertThatThrownBy(() -> trials(text("across.csv", header + ",x,1.5,1\n"), 1))
                .hasMessageContaining("pauses at 2.00 s");
    }

    @Test
    void nwbBringsItsTrialsAudioAndPhonemesOnOneClock() {
        Trial trial = trials(testData("formats/chunked.nwb"), 1).get(0);
        assertThat(trial.words()).containsExactly("hello", "there");
        assertThat(trial.source().readPhonemes()).extracting(Event::text).containsExactly("hh", "eh");
        try (Microphone microphone = new Microphone(trial.source(), context)) {
            assertThat(microphone.read(0, 1)).containsExactly(200);
        }
    }

    @Test
    void aSimulatedBidsFolderHoldsWhatThePlainOneDoes() {
        new Simulator(new Simulation(
                        1, new Grid(2, 2), 500, 4, 2, 0, 0, new Simulation.Options(null, null, false, true)))
                .write(folder.resolve("bids"), context);
        List<Trial> bids = trials(folder.resolve("bids"), 1);
        Function<Trial, List<Object>> facts = trial -> List.of(
                trial.text(),
                trial.span(),
                trial.block(),
                trial.source().rate(),
                trial.source().simulated(),
                trial.source().readPhonemes().size(),
                trial.source().audio() != null);
        assertThat(bids.stream().map(facts))
                .hasSize(8)
                .isEqualTo(trials(participant("plain", 1, "2x2", 2), 1).stream()
                        .map(facts)
                        .toList());
    }
}
