package org.neuroengine.speech.internal.support.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntervalTest {
    private static Metrics metrics(Metrics.Scores scores) {
        return Metrics.of(scores, "cpu", false, 1, 0);
    }

    @Test
    void aMeansIntervalIsAsWideAsTheoryHasIt() {
        double[] marks = IntStream.range(0, 400).mapToDouble(i -> i % 2).toArray();
        List<Double> ends =
                new Metrics.Scores().add("accuracy", marks, 0).intervals().get("accuracy");
        double half = 1.96 * 0.5 / Math.sqrt(400);
        assertThat(ends.get(0)).isCloseTo(0.5 - half, within(0.004));
        assertThat(ends.get(1)).isCloseTo(0.5 + half, within(0.004));
    }

    @Test
    void aPooledRateIsDrawnByWholeTrials() {
        Metrics.Scores scores = new Metrics.Scores().add("wer", new double[] {1, 0}, new double[] {2, 8}, 1);
        assertThat(scores.test()).containsEntry("wer", 0.1);
        assertThat(scores.intervals().get("wer")).containsExactly(0.0, 0.5);
    }

    @Test
    void oneTrialHasNoInterval() {
        Metrics.Scores scores = new Metrics.Scores().add("wer", new double[] {0.2}, 0.3);
        assertThat(scores.intervals()).isEmpty();
        assertThat(metrics(scores).beatsChance("wer")).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "wer, 0.41, true",
        "wer, 0.4, false",
        "wer, 0.1, false",
        "stoi, 0.19, true",
        "stoi, 0.2, false",
        "stoi, 0.5, false"
    })
    void aScoreBeatsChanceOnlyIfItsWholeIntervalDoes(String measure, double chance, boolean beats) {
        Metrics.Scores scores = new Metrics.Scores().add(measure, new double[] {0.2, 0.4}, chance);
        assertThat(metrics(scores).beatsChance(measure)).isEqualTo(beats);
    }
}
