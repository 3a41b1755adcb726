package org.neuroengine.speech.internal.model.reconstruction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.speech.internal.support.scoring.Metrics;

class PairingsTest {
    private final Metrics.Scores scores = new Metrics.Scores();

    /** Ten words, each said 20 times in a row. */
    @ParameterizedTest
    @CsvSource({"200, 1e-12", "20, 0.015"})
    void wordsThatComeInRunsDoNotRaiseChance(int group, double tolerance) {
        new Pairings(Collections.nCopies(200, 0), group, (truth, output) -> truth / 20 == output / 20 ? 1 : 0)
                .score(scores, "same");
        assertThat(scores.test()).containsEntry("same", 1.0);
        assertThat(scores.chance().get("same")).isCloseTo(0.1, within(tolerance));
        assertThat(scores.bounds().get("same")).containsEntry("p_permutation", 1 / 1001.0);
        assertThat(scores.bounds().get("same").get("permutation_95")).isBetween(0.12, 0.2);
    }

    @Test
    void aTrialsOwnOutputWeighsNoMoreInASmallGroup() {
        new Pairings(Collections.nCopies(100, 0), 7, (truth, output) -> truth == output ? 1 : 0).score(scores, "own");
        assertThat(scores.chance().get("own")).isCloseTo(0.01, within(1e-12));
    }

    @Test
    void outputsStayWithTheirSubjectAndUndefinedTrialsAreLeftOut() {
        List<Integer> subjects = List.of(0, 1, 0, 1, 2, 0);
        Pairings pairings =
                new Pairings(subjects, 20, (truth, output) -> truth == 5 ? Double.NaN : subjects.get(output));
        pairings.score(scores, "subject");
        assertThat(pairings.defined()).containsExactly(0, 1, 2, 3, 4);
        assertThat(scores.chance()).isEqualTo(scores.test()).containsEntry("subject", 0.8);
        assertThat(scores.bounds().get("subject")).containsEntry("p_permutation", 1.0);
    }
}
