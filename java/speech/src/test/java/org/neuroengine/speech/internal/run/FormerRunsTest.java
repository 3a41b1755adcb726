package org.neuroengine.speech.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.store.RunFolder;

/** Three BIDS runs, whose sidecars decide the channels and the trials. The first release read some of them differently. */
class FormerRunsTest extends Workbench {
    private static final List<String> CHANNELS = List.of("A", "B", "C", "ECG");
    private static final String EVENTS = "onset\tduration\ttrial_type\n0\t0.5\ta\n1\t0.5\tb\n";

    private static String stem(int run) {
        return "data/sub-a_task-t_run-" + run;
    }

    /** {@code marked} is bad in the second. */
    private Path data(String marked) throws IOException {
        Files.createDirectories(folder.resolve("data"));
        text("data/dataset_description.json", "{}");
        for (int run = 1; run <= 3; run++) {
            bidsRun(stem(run), run, CHANNELS, run == 2 ? marked : "");
            text(stem(run) + "_events.tsv", EVENTS);
        }
        return folder.resolve("data");
    }

    private static Recipe tiny(int epochs) {
        return recipe("quick", "name=none", "hidden=4", "filters=4", "layers=1", "epochs=" + epochs);
    }

    /** As the first release left it, had its defaults given these channels. */
    private RunFolder former(Recipe trained, Path data) {
        RunFolder run = train("run", trained, data, context);
        new Request(tiny(2), List.of(data)).write(run, null);
        return run;
    }

    @ParameterizedTest
    @CsvSource({"'A,B,C', B, true", "'A,B,C', B, false", "'A,B,C,ECG', '', true", "'A,B,C,ECG', B, false"})
    void aRunGoesOnWithTheChannelsThatItWasStartedWith(String channels, String marked, boolean finished)
            throws IOException {
        Path data = data(marked);
        Recipe then = tiny(2).with(Map.of("channels", channels, "keep", "B"));
        RunFolder run = former(then, data);
        if (!finished) {
            Files.delete(run.model());
        }
        train("run", tiny(3), data, context);
        train("run", tiny(4), data, context);
        assertThat(notices)
                .contains("Resuming after 2 of 3 updates.", "Resuming after 3 of 4 updates.")
                .anyMatch(notice -> notice.startsWith("Going on with the channels"));
        assertThat(ModelArchive.read(run.model())
                        .frontEnd()
                        .pipeline(0)
                        .electrodes()
                        .used())
                .containsExactly(channels.split(","));
    }

    @Test
    void trialsThatAreNowLeftOutAreGivenAsTheCause() throws IOException {
        Path data = data("");
        former(tiny(2), data);
        text(stem(1) + "_events.tsv", EVENTS.replace("0.5\tb", "0.4\tb"));
        assertThatThrownBy(() -> train("run", tiny(3), data, context))
                .hasMessageContainingAll("has changed", "trials, text or channels", "If you changed nothing");
        text(stem(1) + "_events.tsv", EVENTS + "1.1\t0.1\tBAD_artifact\n");
        assertThatThrownBy(() -> train("run", tiny(3), data, context))
                .hasMessageContaining("run-1_ieeg.vhdr has spans marked as bad");
    }

    @Test
    void aChangedSidecarIsRefusedByName() throws IOException {
        Path data = data("");
        train("run", tiny(2), data, context);
        Path sidecar = text(stem(1) + "_ieeg.json", "{\"PowerLineFrequency\": 50}");
        assertThatThrownBy(() -> train("run", tiny(3), data, context)).hasMessageContaining(": mains frequency.");
        Files.delete(sidecar);
        Path table = folder.resolve(stem(1) + "_channels.tsv");
        Files.writeString(table, Files.readString(table).replace("A\tECOG", "A\tMISC"));
        assertThatThrownBy(() -> train("run", tiny(3), data, context)).hasMessageContaining(": channel types.");
        data("B");
        assertThatThrownBy(() -> train("run", tiny(3), data, context)).hasMessageContaining(": channel marks.");
    }

    @Test
    void aFileThatIsStreamedGetsTheWarningOfItsMarks() throws IOException {
        Recipe recipe = recipe("ctc", "name=none", "hidden=4", "filters=4", "layers=1", "epochs=1");
        TrainedModel trained =
                TrainedModel.read(train("run", recipe, data(""), context).path());
        try (OpenModel model = trained.open(context)) {
            new Replay(model, line -> true, context).play(trials(data("B"), 100));
        }
        assertThat(notices).anyMatch(notice -> notice.contains("run-2_ieeg.vhdr marks as bad B"));
    }
}
