package org.neuroengine.speech.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.engine.Seeds;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.statistics.RankTests;

class SearchTest extends Workbench {
    private static List<Dimension> cube(int dimensions, double low, double high) {
        return Collections.nCopies(dimensions, new Dimension(List.of(), low, high, null, null));
    }

    /** The functions of test-data/optuna/make.py. */
    private static double value(String function, double[] x) {
        return switch (function) {
            case "sphere" -> DoubleStream.of(x).map(v -> (v - 1) * (v - 1)).sum();
            case "styblinski-tang" ->
                DoubleStream.of(x)
                        .map(v -> (Math.pow(v, 4) - 16 * v * v + 5 * v) / 2)
                        .sum();
            default ->
                IntStream.range(1, x.length)
                        .mapToDouble(i -> 100 * Math.pow(x[i] - x[i - 1] * x[i - 1], 2) + Math.pow(1 - x[i - 1], 2))
                        .sum();
        };
    }

    /** The best of 80 trials, for each of 30 seeds. */
    private static double[] search(String function, boolean blind) {
        return IntStream.range(0, 30)
                .mapToDouble(seed -> {
                    List<Tpe.Observation> history = new ArrayList<>();
                    for (int trial = 0; trial < 80; trial++) {
                        double[] point = Tpe.suggest(
                                cube(4, -5, 5), blind ? List.of() : history, new Random(Seeds.derive(seed, trial)));
                        history.add(new Tpe.Observation(point, value(function, point)));
                    }
                    return history.stream()
                            .mapToDouble(Tpe.Observation::loss)
                            .min()
                            .orElseThrow();
                })
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sphere", "styblinski-tang", "rosenbrock"})
    void tpeBeatsRandomSearchAndIsLevelWithOptuna(String function) throws IOException {
        double[] optuna = Documents.MAPPER.convertValue(
                Documents.MAPPER.readTree(testData("optuna/best.json").toFile()).get(function), double[].class);
        List<double[]> found = List.of(search(function, false), search(function, true), optuna);
        assertThat(RankTests.dunn(found, 0, 1).statistic()).isLessThan(-2);
        assertThat(RankTests.dunn(found, 0, 2).statistic()).isLessThan(2);
    }

    @Test
    void fanovaRecoversTheSharesOfAnAdditiveFunction() {
        List<Dimension> space = new ArrayList<>(cube(3, 0, 1));
        space.add(new Dimension(List.of("a", "b"), null, null, null, null));
        Random random = new Random(0);
        List<Tpe.Observation> history = Stream.generate(() -> Tpe.suggest(space, List.of(), random))
                .limit(300)
                .map(x -> new Tpe.Observation(x, 3 * x[0] + 2 * x[1] + x[3]))
                .toList();
        assertThat(Fanova.importances(space, history))
                .containsExactly(new double[] {9 / 16.0, 4 / 16.0, 0, 3 / 16.0}, within(0.05));
    }
}
