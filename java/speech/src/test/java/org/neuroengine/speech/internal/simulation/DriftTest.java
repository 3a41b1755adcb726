package org.neuroengine.speech.internal.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.pipeline.Grid;

class DriftTest extends Workbench {
    private Path simulate(String name, Simulation.Days days, boolean bids) {
        Simulation.Options options = new Simulation.Options(null, null, false, bids);
        new Simulator(new Simulation(1, new Grid(2, 2), 500, 1, 1, 0, 0, options, days))
                .write(folder.resolve(name), context);
        return folder.resolve(name);
    }

    @Test
    void laterDaysLeaveTheFirstAloneAndDriftChangesOnlyTheirVoltages() {
        Path one = simulate("one", Simulation.Days.ONE, false);
        Path still = simulate("still", new Simulation.Days(2, 1, 0), false);
        Path moved = simulate("moved", new Simulation.Days(2, 1, 0.3), false);
        assertThat(moved.resolve("block-1.npy")).hasSameBinaryContentAs(one.resolve("block-1.npy"));
        assertThat(moved.resolve("trials.tsv")).hasSameTextualContentAs(still.resolve("trials.tsv"));
        assertThat(values(moved.resolve("block-2.npy"))).isNotEqualTo(values(still.resolve("block-2.npy")));
        assertThat(one.resolve("trials.tsv")).content().doesNotContain("\tday");
    }

    @Test
    void theDaysAreReadBackFromATableAndFromBids() {
        for (boolean bids : new boolean[] {false, true}) {
            assertThat(trials(simulate("days-" + bids, new Simulation.Days(3, 2, 0.2), bids), 500))
                    .extracting(trial -> trial.session().day())
                    .containsExactly("1", "2", "2", "3", "3");
        }
    }

    @Test
    void tuningsWanderOffButStayAsStrong() {
        Random random = new Random(0);
        Cortex first = new Cortex(new Grid(32, 32), 8, random);
        Cortex later = first;
        for (int day = 0; day < 30; day++) {
            later = later.drifted(0.5, random);
        }
        assertThat(product(later, later) / product(first, first)).isCloseTo(1, within(0.15));
        // What all electrodes share, a mean of half a deviation, is a fifth of the power.
        assertThat(product(first, later) / product(first, first)).isCloseTo(0.2, within(0.1));
    }

    private static double product(Cortex a, Cortex b) {
        double[] first = tunings(a);
        double[] second = tunings(b);
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            sum += first[i] * second[i];
        }
        return sum;
    }

    private static double[] tunings(Cortex cortex) {
        return cortex.electrodes().stream()
                .flatMapToDouble(electrode -> DoubleStream.of(electrode.tuning()))
                .toArray();
    }
}
