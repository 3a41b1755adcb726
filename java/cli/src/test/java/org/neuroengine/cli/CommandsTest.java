package org.neuroengine.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.cli.internal.Terminal;
import org.neuroengine.formats.SharedData;

class CommandsTest {
    private static final String QUICK =
            "--recipe quick --grid 8x8 --epochs 60 --set batch_size=8 --set average_decay=0.9 --out";

    @TempDir
    static Path folder;

    private static Path data;
    private static Path run;
    private static Outcome training;

    @BeforeAll
    static void train() {
        data = folder.resolve("a participant");
        run = folder.resolve("run");
        Outcome.ok("simulate --sentences 5 --blocks 10 --unlabelled-blocks 1", data);
        training = Outcome.ok("train", data, QUICK, run);
    }

    @Test
    void trainingLearnsAndSaysThatItsDataIsSimulated() {
        JsonNode metrics = Outcome.metrics(run);
        assertThat(metrics.at("/test/wer").asDouble())
                .isLessThan(metrics.at("/chance/wer").asDouble() / 2);
        assertThat(training.out()).contains("chance", "simulated");
        assertThat(training.err()).contains("(flat)", "(noisy)", "without text").doesNotContain("\r");
        assertThat(run.resolve("report.html"))
                .content()
                .contains("Simulated data", "<polyline", "learning_rate")
                .doesNotContain("src=");
    }

    @Test
    void shuffledLabelsScoreChance() {
        Path control = folder.resolve("control");
        Outcome.ok("train --set control=shuffled-labels --test-blocks 7,8,9,10,11", data, QUICK, control);
        JsonNode metrics = Outcome.metrics(control);
        assertThat(metrics.at("/test/wer").asDouble())
                .isCloseTo(metrics.at("/chance/wer").asDouble(), within(0.25));
    }

    @Test
    void decodeAndEvaluateRepeatTheRun() {
        assertThat(run.resolve("predictions.tsv"))
                .hasContent(Outcome.ok("decode", run, data, "--test-blocks 11").out());
        assertThat(Outcome.json(Outcome.ok("evaluate --json", run, data, "--test-blocks 11")
                        .out()))
                .isEqualTo(Outcome.metrics(run));
        assertThat(Outcome.ok("evaluate", run, data).out())
                .contains("45 of them trained on")
                .doesNotContain("held-out");
        assertThat(Outcome.ok("decode", run, data.resolve("block-1.npy"), "--set beam_width=3")
                        .out())
                .hasLineCount(2);
    }

    @Test
    void inspectKnowsEachKindOfThing() {
        assertThat(Outcome.json(Outcome.ok("inspect --json", data.resolve("trials.tsv"))
                                .out())
                        .at("/trials/1/block")
                        .intValue())
                .isEqualTo(2);
        assertThat(Outcome.json(Outcome.ok("inspect --json", data.resolve("block-2.wav"))
                                .out())
                        .at("/rate")
                        .asDouble())
                .isEqualTo(16_000);
        assertThat(Outcome.ok("inspect", data.resolve("block-2.npy")).out()).contains("64 channels", "flat");
        assertThat(Outcome.ok("inspect", run).out()).contains("62 channels", "chance");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "trian; Did you mean train?", "train --epoch 3; Did you mean --epochs?",
                        "train --set hiden=3; Did you mean hidden?",
                "train --recipe quik; Did you mean quick?", "train --epochs 0; epochs must be from 1",
                        "inspect absent.npy; no such file",
                "decode absent absent.npy; no such file", "bench lstn; Did you mean lstm?",
                        "simulate out --rate 100; rate must be from 400",
                "selftest --threads 0; --threads must be"
            })
    void badUsageIsOneLineAndStatusTwo(String command, String words) {
        Outcome outcome = Outcome.of(command);
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).hasLineCount(1).contains(words);
        assertThat(outcome.out()).isEmpty();
    }

    @Test
    void realMuscleRecordingsAreDecodedFarAboveChance() {
        Path emg = folder.resolve("emg");
        Outcome.ok(
                "train",
                SharedData.path("emg-words/trials.tsv"),
                "--recipe quick --pipeline none --channels CH1,CH2 --epochs 60 --out",
                emg);
        assertThat(Outcome.metrics(emg).at("/test/wer").asDouble()).isLessThan(0.45);
        assertThat(Outcome.metrics(emg).at("/simulated").asBoolean()).isFalse();
    }

    @Test
    void markupAndFormulasInNamesStayText() throws IOException {
        Path table = Files.writeString(
                data.resolve("odd.tsv"),
                Files.readString(data.resolve("trials.tsv"))
                        .replace("\t11\t", "\t<script>é\t")
                        .replaceAll("(?m)^(block-11.npy\t)", "$1<script>Say</script> ")
                        .replace("simulated-0", "=1+1"));
        Path odd = folder.resolve("odd rün");
        Outcome.ok("train --recipe quick --epochs 1 --test-blocks <script>é", table, "--out", odd);
        assertThat(odd.resolve("report.html"))
                .content(StandardCharsets.UTF_8)
                .contains("&lt;script&gt;é", "&lt;script&gt;Say&lt;/script&gt; ")
                .doesNotContain("<script");
        assertThat(Outcome.ok("explain --test-blocks 2", odd, table).out())
                .contains("=1+1")
                .doesNotContain("\t=1+1");
    }

    @Test
    void aTerminalGetsABarThatLeavesNothingBehind() throws InterruptedException {
        StringWriter err = new StringWriter();
        Terminal terminal = new Terminal(new StringWriter(), err, true);
        terminal.progress("Training", 0, 4, "");
        Thread.sleep(150);
        terminal.progress("Training", 1, 4, "loss 2");
        terminal.notice("Said.");
        assertThat(err.toString())
                .startsWith("\rTraining [=====               ] 25%: loss 2, ")
                .containsPattern("left +\r +\rSaid");
    }
}
