package org.neuroengine.speech.internal.data;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.description.Part;

class SplitTest extends Workbench {
    private final Source source = Source.of(new float[10_000], List.of("a"), 10);

    /** A second apart, and each as subject/day/task/block/part. Its text is its position. */
    private List<Trial> listed(String sessions) {
        List<Trial> trials = new ArrayList<>();
        for (String session : sessions.split(" ")) {
            String[] cells = Arrays.copyOf(session.split("/", -1), 5);
            int i = trials.size();
            Trial trial = new Trial(
                    source,
                    new Span(2 * i, 2 * i + 1),
                    "" + i,
                    new Session(cells[0], cells[1], cells[2], cells[3]),
                    "row");
            trials.add(
                    trial.published(Part.named(requireNonNullElse(cells[4], "")).orElseThrow(), List.of("P" + i)));
        }
        return trials;
    }

    private Split split(List<Trial> trials, long seed, String... settings) {
        return new Splitter(recipe("lstm", settings).data(), seed, context).split(trials);
    }

    private static String texts(List<Trial> trials) {
        return trials.stream().map(Trial::text).collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a///1 a///10 a///2 b///1 b///2           | seed=0             | 0 2 3   | ''  | 1 4
            ///1 ///2 ///3                           | test_blocks=01,2.0 | 2       | ''  | 0 1
            ///1 ///2 ///3                           | validation=true    | 0       | 2   | 1
            ///1 ///1 ///1 ///1 ///1 ///1 ///1 ///1 ///1 ///1 | seed=0    | 0 1 2 3 4 5 6 7 | '' | 8 9
            ///1/train ///1/test ///2/train          | seed=0             | 0 2     | ''  | 1
            ///1/test ///2/test                      | seed=0             | 0       | ''  | 1
            ///1/train ///1/test ///2/train          | test_blocks=train  | 1       | ''  | 0 2
            /x//1/train /x//2/train /y//3/train /y//4/test | validation=true | 0 2  | 3   | 1
            //old/1 //new/2 //new/3                  | other_tasks=true   | 0 1     | ''  | 2
            //old/1 //new/2 //new/3                  | other_tasks=false  | 1       | ''  | 2
            //old/1 //new/2 //new/3                  | train_blocks=1     | 0 1     | ''  | 2
            """)
    void eachTrialGoesWhereTheSettingsSay(String sessions, String setting, String train, String aside, String test) {
        Split split = split(listed(sessions), 0, setting);
        assertThat(List.of(texts(split.train()), texts(split.validation()), texts(split.test())))
                .containsExactly(train, aside, test);
        assertThat(notices).noneMatch(notice -> notice.contains("overlap"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ///1 ///2       | test_blocks=3     | no block 3 to use. The blocks are 1, 2
            ///1 ///2       | test_blocks=test  | no published part test
            ///1 ///2       | test_blocks=all   | no trial is left
            ///1 ///2       | train_blocks=2    | there are 1 to train on
            ///1 ///2       | split=words       | no text is said twice
            //x/1 //y/2     | other_tasks=false | no training trial has
            """)
    void whatCannotBeSplitIsRefused(String sessions, String setting, String words) {
        assertThatThrownBy(() -> split(listed(sessions), 0, setting)).hasMessageContaining(words);
    }

    @Test
    void fewerBlocksAreSomeOfTheSameAndTheSeedPicksThem() {
        List<Trial> trials = listed("///1 ///2 ///3 ///4 ///5 ///6 ///7");
        Set<String> picked = new HashSet<>();
        for (int seed = 0; seed < 6; seed++) {
            List<Trial> two = split(trials, seed, "train_blocks=2").train();
            assertThat(two)
                    .hasSize(2)
                    .isSubsetOf(split(trials, seed, "train_blocks=3").train());
            picked.add(texts(two));
        }
        assertThat(picked).hasSizeGreaterThan(2);
    }

    @Test
    void shuffledLabelsTakeTheirPhonemesAlongAndSpareTheTestTrials() {
        Split split = split(listed("///1 ///1 ///1 ///1 ///1 ///1 ///2 ///2"), 0, "control=shuffled-labels");
        assertThat(texts(split.train())).isNotEqualTo("0 1 2 3 4 5");
        assertThat(texts(split.train()).split(" ")).containsExactlyInAnyOrder("0", "1", "2", "3", "4", "5");
        assertThat(split.train()).allMatch(trial -> trial.targets().equals(List.of("P" + trial.text())));
        assertThat(texts(split.test())).isEqualTo("6 7");
    }

    @Test
    void oneTrialOfEachWordIsTakenAlongTheRecordingAndOthersForValidation() {
        List<Trial> trials = new ArrayList<>();
        for (Trial trial : listed("///1 ".repeat(12).strip())) {
            trials.add(trial.withText("w" + trials.size() % 2));
        }
        Split split = split(trials, 0, "split=words", "validation=true");
        assertThat(split.validation()).containsExactly(trials.get(2), trials.get(9));
        assertThat(split.test()).containsExactly(trials.get(3), trials.get(8));
    }

    @Test
    void aTrialThatOverlapsATestTrialIsCountedAndOneThatTouchesItIsKept() {
        List<Trial> trials = listed("///1 ///1 ///1 ///2");
        trials.set(1, trials.get(1).over(new Span(5.5, 6.5)));
        trials.set(2, trials.get(2).over(new Span(5, 6)));
        assertThat(texts(split(trials, 0).train())).isEqualTo("0 2");
        assertThat(notices).contains("Leaving out 1 training trials that overlap test trials.");
    }

    @Test
    void theSameTimeInAnotherRecordingIsNoOverlap() {
        npy("a.npy", 20, 1, (t, c) -> t);
        npy("b.npy", 20, 1, (t, c) -> -t);
        List<Trial> trials = trials(text("t.csv", "recording,text,block\na.npy,x,1\nb.npy,y,2\n"), 10);
        assertThat(texts(split(trials, 0).train())).isEqualTo("x");
    }

    @Test
    void aSplitThatWasNotAskedForIsSaid() {
        split(listed("///1 ///1"), 0);
        split(listed("///1/train ///1/test"), 0);
        assertThat(String.join(" ", notices)).contains("last fifth (1 trials)", "published test part (1 trials)");
    }

    /** The b at 4 is nearer to its aim than the b at 1, but lies beside the a that was taken. */
    @Test
    void noTwoNeighboursAreHeldOutWhereThatCanBeHelped() {
        List<Trial> trials = listed("///1 ".repeat(12).strip());
        String[] words = "a b c a b d e f g h i j".split(" ");
        for (int i = 0; i < words.length; i++) {
            trials.set(i, trials.get(i).withText(words[i]));
        }
        assertThat(split(trials, 0, "split=words").test()).containsExactly(trials.get(1), trials.get(3));
    }

    @Test
    void theTimeBetweenTrialsBelongsToTheNearer() {
        List<Trial> trials = listed("///1 ///1 ///1 ///1 ///1");
        Split split = new Split(List.of(trials.get(0), trials.get(2)), trials.subList(4, 5), trials.subList(1, 2));
        assertThat(split.testTerritory().get(source)).containsExactly(new Span(6.5, Span.FOREVER), new Span(1.5, 3.5));
    }

    @Test
    void subjectsGoByNameOrByPosition() {
        List<Trial> trials = listed("b///1 1///1 c///1");
        assertThat(texts(Split.ofSubjects(trials, List.of("1", "3")))).isEqualTo("1 2");
        assertThat(texts(Split.ofSubjects(trials.subList(2, 3), List.of("1")))).isEqualTo("2");
        assertThat(Split.ofSubjects(trials, List.of())).isEqualTo(trials);
        assertThatThrownBy(() -> Split.ofSubjects(trials, List.of("4"))).hasMessageContaining("no subject 4");
        assertThat(texts(new Split(trials, List.of()).ofSubject("c").train())).isEqualTo("2");
    }

    @Test
    void aPublishedPartIsTakenWithANoticeUnlessBlocksAreNamed() {
        List<Trial> trials = listed("///1/train ///2/test");
        assertThat(Split.select(trials, List.of(), Part.UNLABELLED, context)).isEqualTo(trials);
        assertThat(texts(Split.select(trials, List.of("1"), Part.TEST, context)))
                .isEqualTo("0");
        assertThat(texts(Split.select(trials.subList(1, 2), List.of(), Part.TEST, context)))
                .isEqualTo("1");
        assertThat(notices).isEmpty();
        assertThat(texts(Split.select(trials, List.of(), Part.TEST, context))).isEqualTo("1");
        assertThat(notices).singleElement().asString().contains("test part, 1 of 2");
    }

    @Test
    void trialsWithoutTextAreCounted() {
        List<Trial> trials = listed("///1 ///1 ///1");
        assertThat(Split.labelled(trials, context)).isEqualTo(trials);
        trials.set(1, trials.get(1).withText("..."));
        assertThat(texts(Split.labelled(trials, context))).isEqualTo("0 2");
        assertThat(notices).containsExactly("Leaving out 1 trials without text.");
        assertThatThrownBy(() -> Split.labelled(trials.subList(1, 2), context))
                .hasMessageContaining("no trial has any text");
    }
}
