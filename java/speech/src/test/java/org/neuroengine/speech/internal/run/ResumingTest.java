package org.neuroengine.speech.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.wav.Wav;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.store.RunFolder;

class ResumingTest extends Workbench {
    private static final String HEADER =
            "recording,text,onset,duration,block,rate,subject,day,task,audio,phonemes,simulated\n";

    private Path data() {
        signal(0);
        sound(1);
        text("phones.tsv", "onset\tduration\tphoneme\n" + rows(i -> i + "\t0.5\tp" + i % 2));
        text("words.txt", "word0\nword1\n");
        return text(
                "trials.csv",
                HEADER
                        + rows(i -> "a.npy,word" + i % 2 + "," + i + ",0.8," + (1 + i / 8)
                                + ",100,ann,mon,one,a.wav,phones.tsv,no"));
    }

    private static String rows(IntFunction<String> row) {
        return IntStream.range(0, 12).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
    }

    /** The one changed sample lies between the pieces that a recording's identity is taken from. */
    private void signal(double change) {
        Random random = new Random(1);
        npy("a.npy", 24_000, 3, (t, c) -> random.nextGaussian() + (t == 700 && c == 0 ? change : 0));
    }

    private void sound(int seed) {
        Random random = new Random(seed);
        float[] samples = new float[13 * 4000];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) (0.1 * random.nextGaussian());
        }
        Wav.write(folder.resolve("a.wav"), samples, 4000);
    }

    private Recipe tiny(String... changes) {
        List<String> all = new ArrayList<>(List.of("name=none", "hidden=4", "filters=4", "layers=1", "epochs=2"));
        all.addAll(List.of(changes));
        return recipe("quick", all.toArray(String[]::new));
    }

    private static Map<Path, String> contents(RunFolder run) throws IOException {
        Map<Path, String> contents = new HashMap<>();
        for (Path file : FileNames.children(run.path())) {
            contents.put(file, Files.readString(file, StandardCharsets.ISO_8859_1));
        }
        return contents;
    }

    private void assertRefused(RunFolder run, Recipe recipe, Path data, String part) throws IOException {
        Map<Path, String> before = contents(run);
        assertThatThrownBy(() -> train("run", recipe.with("training.epochs", 3), data, context))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("since it was started: " + part + ". ");
        assertThat(contents(run)).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                ",100, | ,125, | rate",
                "word1,1, | word0,1, | text",
                "word1,11, | word0,11, | text",
                ",3,0.8 | ,3,0.7 | choice of trials",
                "ann | bob | subject",
                "mon | tue | day",
                ",one, | ,two, | task",
                "0.8,1, | 0.8,0, | block",
                ",no | ,yes | simulated",
                "a.wav | '' | audio",
                "phones.tsv | '' | phonemes"
            })
    void aChangedColumnIsRefusedByName(String before, String after, String part) throws IOException {
        Path data = data();
        RunFolder run = train("run", tiny(), data, context);
        Files.writeString(data, Files.readString(data).replace(before, after));
        assertRefused(run, tiny(), data, part);
    }

    @ParameterizedTest
    @ValueSource(strings = {"recordings", "audio", "phonemes", "model.vocabulary"})
    void aChangedFileIsRefusedByName(String part) throws IOException {
        Path data = data();
        Recipe recipe = tiny("vocabulary=" + folder.resolve("words.txt"));
        RunFolder run = train("run", recipe, data, context);
        switch (part) {
            case "recordings" -> signal(1);
            case "audio" -> sound(2);
            case "phonemes" -> text("phones.tsv", "onset\tduration\tphoneme\n0\t1\tp\n");
            default -> text("words.txt", "word1\nword0\nother\n");
        }
        assertRefused(run, recipe, data, part);
    }

    @Test
    void aRunThatItBuildsOnMustBeTheSameToo() throws IOException {
        Path data = data();
        RunFolder origin = train("origin", tiny(), data, context);
        Recipe recipe = tiny("from=" + origin.path(), "input_epochs=1", "whole_epochs=1");
        RunFolder run = train("run", recipe, data, context);
        train("origin", tiny("epochs=3"), data, context);
        assertRefused(run, recipe, data, "transfer.from");
    }

    @Test
    void aStudysFingerprintCoversItsTrialsAndTheFilesOfItsRecipes() {
        List<Trial> trials = trials(data(), 100);
        List<Recipe> recipes = List.of(tiny("vocabulary=" + folder.resolve("words.txt")));
        Fingerprint before = Fingerprint.of(trials, recipes, context);
        text("words.txt", "other\n");
        sound(2);
        assertThat(Fingerprint.of(trials, recipes, context).differences(before))
                .containsExactly("audio", "model.vocabulary");
    }

    @Test
    void aRunWithoutAFingerprintIsRefusedOnceItsFeaturesAreRedone() throws IOException {
        Path data = data();
        Recipe pretraining = recipe("wav2vec-quick", "name=none", "width=4", "epochs=1");
        Recipe recipe =
                tiny("features=" + train("first", pretraining, data, context).path());
        RunFolder run = train("run", recipe, data, context);
        Request.read(run).write(run, null);
        RunFolder redone = train("second", pretraining.with("seed", 1), data, context);
        Files.write(new RunFolder(folder.resolve("first")).model(), Files.readAllBytes(redone.model()));
        assertRefused(run, recipe, data, "pipeline.features");
    }

    @Test
    void aModelWithNoCheckpointIsKeptAsWell() throws IOException {
        Path data = data();
        Recipe recipe = recipe("hmm", "name=none", "components=2", "window_frames=2");
        RunFolder run = train("run", recipe, data, context);
        Files.writeString(data, Files.readString(data).replace(",100,", ",125,"));
        assertRefused(run, recipe, data, "rate");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {",100, | ,125, | rate", "ann | bob | subject, day", "mon | tue | day"})
    void aRunWithoutAFingerprintIsCheckedByItsModel(String before, String after, String part) throws IOException {
        Path data = data();
        Recipe recipe = tiny("day_layers=true");
        RunFolder run = train("run", recipe, data, context);
        Request.read(run).write(run, null);
        String table = Files.readString(data);
        Files.writeString(data, table.replace(before, after));
        assertRefused(run, recipe, data, part);

        Files.writeString(data, table);
        train("run", recipe, data, context);
        assertThat(notices).anyMatch(notice -> notice.contains("recorded little of its inputs"));
        assertThat(Request.readInputs(run)).isPresent();
    }

    @Test
    void dataMayMoveAndATranscriptsSpellingMayChange() throws IOException {
        Path data = data();
        train("run", tiny(), data, context);
        Files.move(folder.resolve("a.npy"), folder.resolve("b.npy"));
        Files.writeString(data, Files.readString(data).replace("a.npy,word", "b.npy,Word"));
        train("run", tiny("epochs=3"), data, context);
        assertThat(notices)
                .contains("Resuming after 2 of 3 updates.")
                .noneMatch(notice -> notice.contains("recorded little"));
    }
}
