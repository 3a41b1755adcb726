package org.neuroengine.speech.internal.support.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.support.settings.Documents;

class StatisticsTest extends Workbench {
    private final JsonNode scipy =
            Documents.parse(Path.of(""), TextFile.read(testData("scipy/statistics.json")), JsonNode.class);

    private <T> T read(String pointer, Class<T> type) {
        return Documents.MAPPER.convertValue(scipy.at(pointer), type);
    }

    @ParameterizedTest
    @CsvSource({"1, 1.86e-09", "24, 7.10e-07", "73, 3.04e-04", "156, 5.95e-02", "240, 5.64e-01", "270, 7.80e-01"})
    void wilcoxonGivesYuanAndMakinsTable(int statistic, String p) {
        double[] differences = new double[30];
        for (int rank = 30, left = statistic; rank > 0; rank--) {
            differences[rank - 1] = rank <= left ? rank : -rank;
            left -= rank <= left ? rank : 0;
        }
        assertThat(String.format(
                        Locale.ROOT, "%.2e", RankTests.wilcoxon(differences).p()))
                .isEqualTo(p);
    }

    @Test
    void rankTestsAgreeWithSciPyWithTiesAndZeros() {
        for (int i = 0; i < 6; i++) {
            assertThat(RankTests.wilcoxon(read("/wilcoxon/" + i + "/differences", double[].class))
                            .p())
                    .isCloseTo(read("/wilcoxon/" + i + "/p", double.class), withinPercentage(1e-7));
        }
        List<double[]> groups = List.of(read("/groups", double[][].class));
        assertThat(RankTests.kruskalWallis(groups).p())
                .isCloseTo(read("/kruskal", double.class), withinPercentage(1e-7));
        assertThat(RankTests.dunn(groups, 0, 2).p()).isCloseTo(read("/dunn", double.class), withinPercentage(1e-7));
        assertThat(RankTests.holm(new double[] {0.04, 0.01, 0.03, 0.6}))
                .containsExactly(new double[] {0.09, 0.04, 0.09, 0.6}, within(1e-12));
    }

    @Test
    void noDifferenceIsNoEvidence() {
        assertThat(RankTests.wilcoxon(new double[3]).p()).isEqualTo(1);
    }

    @Test
    void aNullDistributionCountsTheObservedScoreAndItsTies() {
        int[] round = {0};
        NullDistribution counted = NullDistribution.of(random -> round[0]++);
        assertThat(counted.mean()).isEqualTo(499.5);
        assertThat(counted.percentile95()).isEqualTo(949);
        assertThat(counted.p(990)).isEqualTo(11.0 / 1001);
        assertThat(counted.p(1000)).isEqualTo(1.0 / 1001);
    }

    @Test
    void aPermutationStaysWithinItsGroups() {
        int[] dealt = NullDistribution.permutation(List.of(List.of(0, 1, 2, 3, 4, 5), List.of(6, 7)), new Random(0));
        assertThat(Arrays.copyOf(dealt, 6))
                .containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5)
                .isNotEqualTo(new int[] {0, 1, 2, 3, 4, 5});
        assertThat(Arrays.copyOfRange(dealt, 6, 8)).containsExactlyInAnyOrder(6, 7);
    }

    @Test
    void logisticRegressionAgreesWithScikitLearn() {
        List<float[]> examples = List.of(read("/examples", float[][].class));
        Logistic fitted = Logistic.fit(
                examples.subList(0, 30), IntStream.range(0, 30).map(i -> i % 3).toArray(), 3);
        for (int i = 0; i < 5; i++) {
            assertThat(fitted.probabilities(examples.get(30 + i)))
                    .containsExactly(read("/probabilities/" + i, double[].class), within(1e-3));
        }
    }
}
