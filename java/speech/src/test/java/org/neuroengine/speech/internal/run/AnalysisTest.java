package org.neuroengine.speech.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.signal.internal.Resampled;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.kinds.Kinds;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.pipeline.Contamination;
import org.neuroengine.speech.internal.pipeline.Grid;
import org.neuroengine.speech.internal.simulation.Simulation;
import org.neuroengine.speech.internal.simulation.Simulator;
import org.neuroengine.speech.internal.training.Network;

class AnalysisTest extends Workbench {
    @Test
    void theVoiceInOneChannelIsFlaggedAndCleanDataIsNot() {
        new Simulator(new Simulation(1, new Grid(3, 3), 1000, 20, 1, 0, 0, Simulation.DEFAULT.options()))
                .write(folder, context);
        List<String> channels =
                IntStream.rangeClosed(1, 9).mapToObj(i -> "ch" + i).toList();
        assertThat(Contamination.of(trials(folder, 1), channels, context)
                        .orElseThrow()
                        .flagged())
                .isEmpty();

        float[] brain = values(folder.resolve("block-1.npy"));
        float[] voice = Resampled.to(1000, new Samples(16_000, 1, values(folder.resolve("block-1.wav"))))
                .readPadded(0, brain.length / 9);
        double gain = 100 / new Moments(1).add(voice).deviations()[0];
        npy("block-1.npy", voice.length, 9, (t, c) -> brain[9 * t + c] + (c == 4 ? gain * voice[t] : 0));
        assertThat(Contamination.of(trials(folder, 1), channels, context)
                        .orElseThrow()
                        .flagged())
                .containsExactly("ch5");
    }

    @Test
    void bothMethodsFindTheOneElectrodeThatMatters() {
        Random random = new Random(0);
        npy("a.npy", 3000, 5, (t, c) -> random.nextGaussian() + (c == 3 ? 2 * (t / 50 % 2) : 0));
        Path data = text(
                "a.csv",
                "recording,text,onset,duration\n"
                        + IntStream.range(0, 60)
                                .mapToObj(i -> "a.npy,w" + i % 2 + "," + i + ",1\n")
                                .collect(Collectors.joining()));
        ModelFile file = ModelArchive.read(train(
                        "run",
                        recipe("quick", "name=none", "rate=50", "hidden=8", "epochs=15", "average_decay=0"),
                        data,
                        context)
                .path());
        try (Model model = Kinds.of(file.recipe()).open(file, context)) {
            List<Explanation.Contribution> found = Explanation.of(
                            model, file.frontEnd(), trials(data, 50), Network.LOSS, context)
                    .get(0)
                    .contributions();
            assertThat(Collections.max(found, Comparator.comparingDouble(Explanation.Contribution::gradient))
                            .name())
                    .isEqualTo("ch4");
            assertThat(Collections.max(found, Comparator.comparingDouble(Explanation.Contribution::zeroing))
                            .name())
                    .isEqualTo("ch4");
        }
    }
}
