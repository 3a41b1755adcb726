package org.neuroengine.speech.internal.model.encoderdecoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.formats.SharedData;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.signal.internal.audio.Mfcc;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.Transcript;
import org.neuroengine.speech.internal.support.scoring.Alignment;
import org.neuroengine.speech.internal.support.scoring.ErrorRates;
import org.neuroengine.speech.internal.support.scoring.Metrics;

class ScoringTest extends Workbench {
    private static List<List<String>> sentences(String... texts) {
        return Stream.of(texts).map(Transcript::words).toList();
    }

    @Test
    void werIsAMeanOverSentencesAndIsNotCapped() {
        Metrics.Scores scores = wer(sentences("a b c d", "e"), sentences("a x d", "f g h"));
        assertThat(scores.test()).isEqualTo(Map.of("wer", (0.5 + 3) / 2, "pooled_wer", 1.0));
    }

    @Test
    void chanceIsWhatTheSameOutputsScoreOnOtherTrials() {
        List<List<String>> four = sentences("up", "down", "left", "right");
        assertThat(wer(four, four).chance().get("wer")).isEqualTo(0.75);
        Metrics.Scores constant = wer(sentences("up", "up", "up", "down"), sentences("up", "up", "up", "up"));
        assertThat(constant.chance()).isEqualTo(constant.test());
    }

    @Test
    void chanceWeighsEachSentenceByItsLength() {
        List<List<String>> said = sentences("a b c d", "e f");
        Metrics.Scores scores = wer(said, said);
        assertThat(scores.chance()).isEqualTo(Map.of("wer", (2.0 / 4 + 2.0 / 2) / 2, "pooled_wer", 4.0 / 6));
        assertThat(ErrorRates.mean(said, sentences("a x c d", "x"))).isEqualTo((0.25 + 1) / 2);
    }

    @ParameterizedTest
    @CsvSource({
        "a b c, a x c, a:a b:x c:c",
        "a b c, b c, a:null b:b c:c",
        "b c, x b c y, null:x b:b c:c null:y",
        "a b, a, a:a b:null"
    })
    void anAlignmentShowsEachError(String said, String decoded, String expected) {
        List<String> pairs = new ArrayList<>();
        for (Alignment.Pair<String> pair : Alignment.of(Transcript.words(said), Transcript.words(decoded))) {
            pairs.add(pair.reference() + ":" + pair.prediction());
        }
        assertThat(String.join(" ", pairs)).isEqualTo(expected);
    }

    @Test
    void transcriptsShareOneVocabulary() {
        assertThat(Transcript.words("“It’s a CAFE\u0301,” well-known -- 'no'!"))
                .containsExactly("it's", "a", "café", "well-known", "no");
        Vocabulary vocabulary = Vocabulary.read(text("words.txt", "<pad>\n<EOS>\n<OOV>\nthe_\ncat_\n"));
        assertThat(vocabulary.tokens()).containsExactly("<pad>", "<EOS>", "<OOV>", "cat", "the");
        assertThat(vocabulary.encode(List.of("the", "dog"))).containsExactly(4, 2);
    }

    @Test
    void mfccsMatchPythonSpeechFeatures() {
        float[] audio = values(SharedData.path("arctic-sentence/arctic_a0009.wav"));
        IntStream.range(0, audio.length).forEach(i -> audio[i] *= 32768);
        Mfcc mfcc = new Mfcc(new Samples(16_000, 1, audio));
        FloatBuffer frames = FloatBuffer.allocate(616 * 13);
        IntStream.range(0, 616).forEach(frame -> frames.put(mfcc.at(frame * 0.005)));
        assertThat(frames.array()).containsExactly(values(SharedData.path("golden/arctic-mfcc.npy")), within(2e-5f));
    }

    private static Metrics.Scores wer(List<List<String>> references, List<List<String>> predictions) {
        return ErrorRates.add(new Metrics.Scores(), "wer", references, predictions);
    }
}
