package org.neuroengine.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.engine.Device;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.Decoder;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.RunFolder;

/** What a release stored opens and gives what it gave then. */
class StoredFormatsTest {
    private static final Path STORED = Path.of(System.getProperty("project.root"), "test-data", "format-1");

    private static final Path DATA = STORED.resolve("data/silent.tsv");
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(E-?\\d+)?");

    @TempDir
    Path folder;

    /** The last digits depend on the processor. */
    private static void assertAlike(String text, Path stored) {
        String expected = TextFile.read(stored);
        Function<String, double[]> numbers = all -> NUMBER.matcher(all)
                .results()
                .mapToDouble(found -> Double.parseDouble(found.group()))
                .toArray();
        assertThat(NUMBER.matcher(text).replaceAll("#"))
                .isEqualToNormalizingNewlines(NUMBER.matcher(expected).replaceAll("#"));
        assertThat(numbers.apply(text)).containsExactly(numbers.apply(expected), within(2e-3));
    }

    private static float[] values(Path file) {
        try (Recording recording = Recordings.open(file)) {
            return recording.read(new int[] {0, 1, 2, 3}, 0, (int)
                    recording.contents().typical().samples());
        }
    }

    private Path copy(Path stored) throws IOException {
        try (Stream<Path> files = Files.walk(stored)) {
            for (Path file : files.toList()) {
                Files.copy(
                        file, folder.resolve(stored.getParent().relativize(file).toString()));
            }
        }
        return folder.resolve(stored.getFileName());
    }

    @ParameterizedTest
    @CsvSource({
        "format-1, lstm, 3",
        "format-1, gru-attention, 3",
        "format-1, ctc, 3",
        "format-1, hmm, 3",
        "format-2, ctc-offline, 20",
        "format-2, card-gru, 20",
        "format-2, transformer, 20",
        "format-2, contexts, 20",
        "format-2, adapted, 20"
    })
    void textModels(String format, String name, int beam) {
        Path stored = STORED.resolveSibling(format);
        Path model = stored.resolve(name + ".safetensors");
        Outcome outcome = Outcome.ok("decode", model, DATA, "--test-blocks 3 --set best=2 --set beam_width=" + beam);
        assertAlike(outcome.out(), stored.resolve(name + ".txt"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"linear", "mlp", "densenet", "seq2seq"})
    void reconstructions(String name) {
        Outcome.ok("decode", STORED.resolve(name + ".safetensors"), DATA, "--test-blocks 3 --out", folder);
        assertThat(values(folder.resolve("trial-0001.npy")))
                .containsExactly(values(STORED.resolve(name + ".npy")), within(2e-3f));
    }

    /** Later releases add fields. */
    @Test
    void wav2vec() {
        Outcome outcome = Outcome.ok(
                "evaluate --json --device cpu", STORED.resolve("wav2vec.safetensors"), DATA, "--test-blocks 3");
        ObjectNode scores = (ObjectNode) Outcome.json(outcome.out());
        scores.remove("intervals");
        assertAlike(Documents.prettyJson(scores), STORED.resolve("wav2vec.txt"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"format-1", "format-2"})
    void aCheckpointGoesOnWithItsDataElsewhere(String format) throws IOException {
        Path stored = STORED.resolveSibling(format);
        Path run = copy(stored.resolve("run"));
        assertThat(new RunFolder(run).readMetrics().test()).containsKey("wer");
        assertThat(Outcome.ok("train --resume --epochs 4", DATA, "--out", run).err())
                .contains("Resuming after 2 of 4");
        assertAlike(TextFile.read(run.resolve("history.csv")), stored.resolve("resumed.csv"));
    }

    @Test
    void aStudyAndASearchRepeatNoJob() throws IOException {
        assertThat(Outcome.ok("experiment", STORED.resolve("study.yaml"), DATA, "--out", copy(STORED.resolve("study")))
                        .err())
                .contains("6 jobs, of which 6 are done");
        assertAlike(TextFile.read(folder.resolve("study/results.json")), STORED.resolve("study/results.json"));
        Outcome.ok(
                "tune --recipe quick --epochs 1 --set hidden=3 --trials 2",
                DATA,
                "--out",
                copy(STORED.resolve("tuning")));
        assertThat(folder.resolve("tuning/jobs/trial-1/run")).doesNotExist();
        assertThat(Recipes.load(folder.resolve("tuning/best.yaml").toString()))
                .isEqualTo(Recipes.load(STORED.resolve("tuning/best.yaml").toString()));
    }

    @Test
    void aListenersAnswersAreScoredByTheKey() throws IOException {
        Path key = FileNames.children(STORED).stream()
                .filter(path -> FileNames.stem(path).startsWith("listening-"))
                .findFirst()
                .orElseThrow();
        Path answers = Files.writeString(
                folder.resolve("answers.json"),
                Documents.json(Map.of(
                        "format_version",
                        1,
                        "listening_test",
                        FileNames.stem(key).substring(10),
                        "answers",
                        Outcome.json(TextFile.read(key)).get("answers"))));
        assertThat(Outcome.ok("evaluate", STORED.resolve("mlp.safetensors"), answers)
                        .out())
                .contains("Listener word: 100.0% (chance 50.0%)", "simulated");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"format_version\":\"1\" | \"format_version\":\"2\" | format version is 2",
                "max_words | max_wordz | checksum is wrong",
                "\"data_offsets\":[0, | \"data_offsets\":[4, | offsets",
                "\"neuroengine\":\"model\" | \"neuroengine\":\"other\" | not a neuroengine model"
            })
    void aChangedHeaderIsRefusedByName(String right, String wrong, String words) throws IOException {
        String bytes = Files.readString(STORED.resolve("lstm.safetensors"), StandardCharsets.ISO_8859_1);
        assertRefused(bytes.replace(right, wrong), words);
    }

    @Test
    void changedWeightsAreRefusedByName() throws IOException {
        String bytes = Files.readString(STORED.resolve("lstm.safetensors"), StandardCharsets.ISO_8859_1);
        String most = bytes.substring(0, bytes.length() - 4);
        assertRefused(most + "ÿÿÿÿ", "not finite");
        assertRefused(most + "0000", "checksum is wrong");
        assertRefused(most, "tensors need");
    }

    private void assertRefused(String bytes, String words) throws IOException {
        Outcome outcome = Outcome.of(
                "decode",
                Files.writeString(folder.resolve("bad.safetensors"), bytes, StandardCharsets.ISO_8859_1),
                DATA);
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).hasLineCount(1).contains("bad.safetensors", words);
    }

    @Test
    void eightThreadsShareOneModelInFlatMemory() throws Exception {
        float[] samples = values(STORED.resolve("data/block-3.npy"));
        ExecutorService threads = Executors.newFixedThreadPool(8);
        try (Device device = Device.cpu(2);
                Decoder decoder = Decoder.load(STORED.resolve("gru-attention.safetensors"), device)) {
            long weights = device.memory().liveBytes();
            IntFunction<String> decode =
                    i -> decoder.decode(Arrays.copyOfRange(samples, 40 * i, 80 * i + 2000), decoder.channels(), 500);
            List<Future<String>> shared = IntStream.range(0, 64)
                    .mapToObj(i -> threads.submit(() -> decode.apply(i)))
                    .toList();
            for (int i = 0; i < shared.size(); i++) {
                assertThat(shared.get(i).get()).isEqualTo(decode.apply(i));
            }
            assertThat(device.memory().liveBytes()).isEqualTo(weights);
        } finally {
            threads.shutdown();
        }
    }
}
