package org.neuroengine.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ensembles and the tuning of a search, on stored models that learnt from blocks 1 and 2 and are tested on block 3. */
class DecodingCommandsTest {
    private static final Path STORED = Path.of(System.getProperty("project.root"), "test-data", "format-1");
    private static final Path DATA = STORED.resolve("data/silent.tsv");
    private static final Path CTC = STORED.resolve("ctc.safetensors");
    private static final Path LSTM = STORED.resolve("lstm.safetensors");

    @TempDir
    private Path folder;

    private static void assertRefused(String reason, Object... command) {
        Outcome outcome = Outcome.of(command);
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains(reason);
    }

    private static JsonNode evaluate(Path run) {
        return Outcome.json(
                Outcome.ok("evaluate", run, DATA, "--test-blocks 3 --json").out());
    }

    private static List<String> column(String table, int column) {
        return table.lines().skip(1).map(line -> line.split("\t", -1)[column]).toList();
    }

    @Test
    void flagsNameTheSubjectAndTheDayOfDataThatNamesNone() throws IOException {
        String header = "recording\ttext\tonset\tduration\tblock\trate";
        StringBuilder all = new StringBuilder(header + "\tsubject\tday\n");
        for (int i = 0; i < 8; i++) {
            Path recording = STORED.resolve("data/block-" + (1 + i / 4) + ".npy");
            all.append("%s\ta\t%d\t1\t%d\t500\t%s\td%d\n"
                    .formatted(recording, i % 4, 1 + i % 4 / 3, i < 4 ? "ann" : "bob", 1 + i % 2));
        }
        Path run = folder.resolve("run");
        Outcome.ok(
                "train --recipe ctc --epochs 3 --set hidden=4 --set day_layers=true --set warmup_updates=0",
                Files.writeString(folder.resolve("all.tsv"), all),
                "--out",
                run);
        String row = STORED.resolve("data/block-3.npy") + "\ta\t1\t1\t1\t500";
        Path unnamed = Files.writeString(folder.resolve("unnamed.tsv"), header + "\n" + row);
        Path named = Files.writeString(folder.resolve("named.tsv"), header + "\tsubject\tday\n" + row + "\tbob\td1");

        String expected = Outcome.ok("decode", run, named, "--set best=2").out();
        assertThat(Outcome.ok("decode", run, unnamed, "--set best=2 --subject bob --day d1")
                        .out())
                .isEqualTo(expected);
        assertThat(Outcome.ok("decode", run, unnamed, "--set best=2 --subject bob")
                        .out())
                .isNotEqualTo(expected);
        assertRefused("--subject says ann", "decode", run, named, "--subject ann");
        assertRefused("and not for d3", "evaluate", run, unnamed, "--subject bob --day d3");
        assertThat(Outcome.ok("decode", LSTM, DATA, "--test-blocks 3 --day 2").err())
                .contains("--day does nothing");
    }

    @Test
    void runsBeforeTheDataAreAnEnsemble() throws IOException {
        Path run = Files.createDirectory(folder.resolve("run"));
        Files.copy(LSTM, run.resolve("model.safetensors"));
        List<String> pool = new ArrayList<>(
                column(Outcome.ok("decode", CTC, DATA, "--set best=10").out(), 5));
        pool.addAll(column(Outcome.ok("decode", LSTM, DATA).out(), 5));

        assertThat(column(Outcome.ok("decode", CTC, run, DATA, "--set best=10").out(), 5))
                .isSubsetOf(pool)
                .contains(pool.get(pool.size() - 1));
        JsonNode scores =
                Outcome.json(Outcome.ok("evaluate", CTC, run, DATA, "--json").out());
        assertThat(scores.at("/trained_on").asInt()).isEqualTo(4);
        assertThat(scores.at("/test").fieldNames()).toIterable().containsExactly("wer", "pooled_wer");
        assertRefused("Give DATA", "decode", CTC, LSTM);
        assertRefused("cannot stream", "decode", CTC, CTC, DATA, "--stream");
        assertRefused("one of its runs", "explain", CTC, LSTM, DATA);
    }

    @Test
    void tuningARunKeepsItsWeightsAndRemembersTheTrialsThatChose() throws IOException {
        Path out = folder.resolve("tuned");
        Outcome.ok("tune", CTC, DATA, "--validation-blocks 3 --trials 12 --set beam_width=48 --out", out);
        double[] errors = column(Files.readString(out.resolve("trials.tsv")), 1).stream()
                .mapToDouble(Double::parseDouble)
                .toArray();

        assertThat(errors).hasSize(12);
        assertThat(out.resolve("trials.tsv")).content().contains("\t-").doesNotContain("'");
        assertThat(errors[0]).isCloseTo(evaluate(CTC).at("/test/wer").asDouble(), within(1e-6));
        assertThat(Arrays.stream(errors).distinct().count()).isGreaterThan(1);
        JsonNode tuned = evaluate(out);
        assertThat(tuned.at("/test/wer").asDouble())
                .isCloseTo(Arrays.stream(errors).min().orElseThrow(), within(1e-6));
        assertThat(tuned.at("/test/cer")).isEqualTo(evaluate(CTC).at("/test/cer"));
        assertThat(tuned.at("/trained_on").asInt()).isEqualTo(2);
        assertRefused("exists already", "tune", CTC, DATA, "--validation-blocks 3 --out", out);
    }

    @Test
    void aWeightThatIsSetIsNotSearched() {
        Path out = folder.resolve("tuned");
        Outcome.ok("tune", CTC, DATA, "--validation-blocks 3 --trials 2 --set lm_weight=3 --out", out);
        assertThat(out.resolve("trials.tsv")).content().contains("word_bonus").doesNotContain("lm_weight");
        assertThat(out.resolve("best.yaml")).content().contains("lm_weight: 3");
        assertThat(Outcome.ok(
                                "tune",
                                DATA,
                                "--recipe quick --set learning_rate=0.1 --prepare --out",
                                folder.resolve("search"))
                        .err())
                .contains("learning_rate does nothing here: it is searched");
    }

    @Test
    void tuningARunReadsNeitherItsTrainingNorItsTestTrials() throws IOException {
        Path run = folder.resolve("run");
        Outcome.ok("train", DATA, "--recipe ctc --epochs 1 --set hidden=4 --set validation=true --out", run);
        assertThat(Outcome.ok("tune", run, DATA, "--trials 1 --out", folder.resolve("tuned"))
                        .err())
                .contains("2 trials of the blocks 2,");
        assertThat(evaluate(folder.resolve("tuned")).at("/trained_on").asInt()).isZero();

        Path out = folder.resolve("never");
        Path testOnly = Files.writeString(
                folder.resolve("test.tsv"),
                "recording\ttext\tonset\tduration\trate\n" + STORED.resolve("data/block-3.npy") + "\ta\t1\t2\t500");
        assertRefused("is tested on", "tune", run, testOnly, "--out", out);
        assertThat(Outcome.ok("tune", run, DATA, "--validation-blocks 1,3 --trials 1 --out", folder.resolve("spent"))
                        .err())
                .contains("Leaving out 2 trials", "the run's test trials");
        assertRefused("--validation-blocks", "tune", CTC, DATA, "--out", out);
        assertRefused("learnt from", "tune", CTC, DATA, "--validation-blocks 1 --out", out);
        assertRefused("no decoding weights", "tune", LSTM, DATA, "--out", out);
        assertRefused("--recipe does nothing", "tune", CTC, DATA, "--recipe ctc --out", out);
        assertThat(out).doesNotExist();
    }
}
