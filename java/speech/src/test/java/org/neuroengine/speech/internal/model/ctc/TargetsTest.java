package org.neuroengine.speech.internal.model.ctc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.FloatBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.training.Input;

class TargetsTest extends Workbench {
    private Trial said(String text, String phonemes) {
        npy("a.npy", 10, 2, (t, c) -> t * c);
        Trial plain = trials(text("a.tsv", "recording\ttext\na.npy\tx\n"), 50).get(0);
        List<String> targets = phonemes.isEmpty() ? List.of() : List.of(phonemes.split(" "));
        return new Trial(plain.source(), plain.span(), text, plain.session(), text, plain.part(), targets);
    }

    @Test
    void theDataSetsPhonemesComeBeforeTheLexiconsAndTeachItTheirWords() {
        Trial given = said("the cat", "DH IY | K AE T |");
        Trial plain = said("the dog", "");
        String lexicon = text("dict", "the DH AH0\ndog D AO1 G\n").toString();
        Targets targets = Targets.of(List.of(given, plain), lexicon, List.of(), context);
        assertThat(String.join(" ", targets.units(given))).isEqualTo("DH IY | K AE T");
        assertThat(String.join(" ", targets.units(plain))).isEqualTo("DH AH | D AO G");
        assertThat(targets.spelling().pronunciations())
                .isEqualTo(
                        Map.of("the", List.of("DH AH", "DH IY"), "dog", List.of("D AO G"), "cat", List.of("K AE T")));
    }

    @Test
    void phonemesThatGiveNoWordGiveWayToLettersAloud() {
        Trial trial = said("a cat", "DH AH |");
        assertThat(Targets.of(List.of(trial), null, List.of(), context).units(trial))
                .containsExactly("a", "|", "c", "a", "t");
        assertThat(notices).anyMatch(notice -> notice.contains("the targets are letters"));
    }

    @Test
    void aFewMisfitsCanBeLeftOutButNotMost() {
        List<Trial> trials = List.of(said("zebra", ""), said("the the the the", ""), said("the", ""), said("the", ""));
        Targets targets = Targets.of(trials, text("dict", "the DH AH\n").toString(), List.of(), context);
        List<Input> inputs = Collections.nCopies(4, new Input(FloatBuffer.allocate(10), 1));
        Framing framing = new Framing(1, 1, 0);
        assertThat(targets.examples(trials, inputs, framing, true, context)).hasSize(2);
        assertThat(notices).anyMatch(notice -> notice.matches("Left out 2 of 4 .*cannot spell zebra.*"));
        assertThatThrownBy(() -> targets.examples(trials.subList(1, 2), inputs, framing, true, context))
                .hasMessageContaining("needs 11 frames, and the trial has 10");
    }
}
