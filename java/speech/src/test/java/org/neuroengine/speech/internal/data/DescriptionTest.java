package org.neuroengine.speech.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.SharedData;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.wav.Wav;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.description.Description;
import org.neuroengine.speech.internal.data.description.Descriptions;
import org.neuroengine.speech.internal.data.description.Located;
import org.neuroengine.speech.internal.data.description.Part;
import org.neuroengine.speech.internal.run.DataPipeline;
import org.neuroengine.speech.internal.study.Plan;
import org.neuroengine.speech.internal.study.Planner;
import org.neuroengine.speech.internal.study.StudyFile;

/** Descriptions, and the public layouts that they recognise, on files that are put together here. */
class DescriptionTest extends Workbench {
    private static final String EVENTS = "onset\tduration\ttrial_type\tvalue\tspoken\n";

    private List<Trial> read(Path data, String... settings) {
        return DataSet.read(List.of(data), recipe("lstm", settings).data().defaults(), context);
    }

    private Path copy(String testFile, String name) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.copy(testData(testFile), folder.resolve(name));
    }

    /** Three seconds of EDF. */
    private void bids(String name, String events) throws IOException {
        copy("formats/latin1.edf", "sub-1/ieeg/sub-1_" + name + "_ieeg.edf");
        text("sub-1/ieeg/sub-1_" + name + "_events.tsv", events);
    }

    /** Files of the same bytes would count as one recording. */
    private Path card() throws IOException {
        int padding = 0;
        for (String name : List.of("d10/data_train", "d9/data_train", "d9/data_val", "d10/data_test", "d9/data_test")) {
            Path file = copy("trials/groups.h5", "download/hdf5_data_final/" + name + ".hdf5");
            Files.write(file, new byte[++padding], StandardOpenOption.APPEND);
        }
        return folder;
    }

    @Test
    void aPublicLayoutIsRecognisedAndKeepsItsDaysPartsAndPhonemes() throws IOException {
        List<Trial> trials = read(card());
        assertThat(notices).anyMatch(notice -> notice.contains("recognised as Brain-to-text '25"));
        Trial trial = trials.get(2);
        assertThat(trial.source().name()).isEqualTo("d9/data_train.hdf5:trial_10/input_features");
        assertThat(trial.session()).isEqualTo(new Session("", "d9", "", "2"));
        assertThat(trial.targets()).containsExactly("AH", "|");
        assertThat(trial.span().duration()).isEqualTo(0.2);
        assertThat(trials).extracting(Trial::fingerprint).hasSize(15).doesNotHaveDuplicates();

        Split split = new Splitter(recipe("lstm").data(), 0, context).split(Split.labelled(trials, context));
        assertThat(split.train()).hasSize(6).allMatch(each -> each.part() == Part.TRAIN);
        assertThat(split.test()).hasSize(3).allMatch(each -> each.part() == Part.TEST);
        assertThat(Split.select(trials, List.of(), Part.UNLABELLED, context))
                .allMatch(each -> each.text().isEmpty())
                .map(each -> each.session().day())
                .containsExactly("d9", "d9", "d9", "d10", "d10", "d10");
        assertThat(Split.select(trials, List.of("test", "train"), Part.UNLABELLED, context))
                .hasSize(9);
    }

    @Test
    void whatWasDownloadedBesideAPublicSetDoesNotHideIt() throws IOException {
        text("README.txt", "About these files.\n");
        text("blocks.csv", "day,block\n1,2\n");
        assertThat(read(card())).hasSize(15);
        assertThat(notices).anyMatch(notice -> notice.contains("passed over blocks.csv."));
    }

    @Test
    void aPublicSetWhoseFilesCannotBeReadSaysSo() throws IOException {
        Files.createDirectories(folder.resolve("d1"));
        Files.createDirectories(folder.resolve("d2"));
        text("d1/data_train.hdf5", "cut short");
        assertThatThrownBy(() -> read(folder)).hasMessageContaining("not a whole, readable HDF5 file");
    }

    @Test
    void aPartOfADownloadIsRecognised() throws IOException {
        copy("trials/cells.mat", "a/test/t12.2022.04.28.mat");
        assertThat(Descriptions.around(folder.resolve("a")).map(Located::name)).contains("willett");
        Files.createDirectories(folder.resolve("closed_vocab/silent/5-19"));
        npy("closed_vocab/silent/5-19/1_emg.npy", 100, 2, (t, c) -> t);
        text("closed_vocab/silent/5-19/1_info.json", "{\"sentence_index\": 0, \"text\": \"friday\"}");
        assertThat(read(folder.resolve("closed_vocab"))).map(Trial::text).containsExactly("friday");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "only: {spoken: yes}; a c d",
                "only: {spoken: true}; a c d",
                "only: {spoken: 1}; a c",
                "rest: {spoken: No}; a c d e",
                "only:|  spoken:; e",
                "only: &both {spoken: 1}|rest: {<<: *both, value: c}; a",
                "only: {value: b}|---|; b"
            })
    void flagsAndSectionsAreReadHoweverYamlSpellsThem(String lines, String texts) throws IOException {
        bids("task-a", "onset,duration,value,spoken\n0,.5,a,True\n.5,.5,b,0\n1,.5,c,1\n1.5,.5,d,yes\n2,.5,e,n/a\n");
        assertThat(read(text("d.yaml", "files: sub-*/ieeg/*.edf\ntext: value\n" + lines.replace('|', '\n'))))
                .map(Trial::text)
                .containsExactly(texts.split(" "));
        assertThat(notices).noneMatch(notice -> notice.contains("matches nothing"));
    }

    @Test
    void aRestThatMatchesNothingIsNamed() throws IOException {
        bids("task-a", EVENTS + "1\t0.2\tfixation\t+\t1\n");
        read(text("d.yaml", "files: sub-*/ieeg/*.edf\nrest: {trial_type: fixaton}"));
        assertThat(notices).anyMatch(notice -> notice.contains("its rest matches nothing"));
    }

    @Test
    void wordsThatAnAlignerCouldNotPlaceAreLeftOut() throws IOException {
        copy("formats/latin1.edf", "a.edf");
        text("words.csv", "word,start,end\nin,0.5,1\n1999,,\nwe,2,1.9\nmet,2,2.5\n");
        assertThat(read(text("d.yaml", "files: a.edf\nshared: {transcript: words.csv}")))
                .map(Trial::text)
                .containsExactly("in", "met");
        assertThat(notices).anyMatch(notice -> notice.contains("have no time") && notice.contains("line 3"));
    }

    @Test
    void tuningSeesNoPublishedTestTrial() throws IOException {
        List<Trial> trials = Split.labelled(read(card()), context);
        Split split = new Splitter(recipe("lstm", "validation=true").data(), 0, context).split(trials);
        assertThat(split.test())
                .extracting(Trial::part, Trial::block)
                .containsExactly(tuple(Part.TRAIN, "2"), tuple(Part.TRAIN, "2"));
        assertThat(split.train()).hasSize(4).allMatch(each -> each.part() == Part.TRAIN);
    }

    @Test
    void aPieceOfItAndItsPrintedDescriptionReadTheSame() throws IOException {
        List<String> whole = read(card()).stream().map(Trial::fingerprint).toList();
        Path piece = folder.resolve("download/hdf5_data_final/d9/data_val.hdf5");
        assertThat(read(piece)).map(Trial::fingerprint).isEqualTo(whole.subList(6, 9));
        assertThat(read(text("mine.yml", DataSet.descriptionText(piece))))
                .map(Trial::fingerprint)
                .isEqualTo(whole);
        assertThat(read(text("named.yaml", DataSet.descriptionText(Path.of("card")))))
                .hasSize(15);
    }

    @Test
    void itsPipelineAndRateGiveWayOnlyToTheUser() throws IOException {
        List<Path> data = List.of(card());
        String own = text("own.yaml", "base: ctc\npipeline: {name: yuan}").toString();
        assertThat(List.of(
                        DataPipeline.load("ctc", data, Map.of(), notices::add),
                        DataPipeline.load("ctc", data, Map.of("pipeline.name", "as-is"), notices::add),
                        DataPipeline.load(own, data, Map.of(), notices::add)))
                .map(recipe -> recipe.pipeline().name())
                .containsExactly("none", "as-is", "yuan");
        Files.delete(Path.of(own));
        npy("a.npy", 100, 2, (t, c) -> t);
        Path described = text("a.yaml", "files: a.npy\nrate: 25");
        assertThat(read(described, "rate=10").get(0).source().rate()).isEqualTo(10);
        DataSet.Defaults ofModel = recipe("lstm").data().defaults().assuming(10);
        assertThat(DataSet.read(List.of(described), ofModel, context)
                        .get(0)
                        .source()
                        .rate())
                .isEqualTo(25);
    }

    @Test
    void willettsCellsAreJoinedAndItsHoldOutHasNoText() throws IOException {
        copy("trials/cells.mat", "train/day1.mat");
        copy("trials/cells.mat", "competitionHoldOut/day1.mat");
        String description = DataSet.descriptionText(Path.of("willett"));
        List<Trial> trials =
                read(text("w.yaml", description.replace("tx1:", "counts:").replace("spikePow", "power")));
        assertThat(trials).extracting(Trial::text).containsExactly("a cat", "thé dog ran", "go", "", "", "");
        try (Recording recording = trials.get(1).source().open()) {
            assertThat(recording.read(new int[] {2, 3}, 0, 1)).containsExactly(-1002, 1000);
        }
    }

    @Test
    void aJsonFileBesideEachTrialGivesItsTextAndAListGivesTheSplit() throws IOException {
        for (String mode : List.of("silent", "voiced")) {
            String day = "emg_data/" + mode + "_parallel_data/" + mode;
            Files.createDirectories(folder.resolve(day));
            for (int n = 0; n < 4; n++) {
                npy(day + "/" + n + "_emg.npy", 100 + n + mode.charAt(0), 2, (t, c) -> t);
                text(
                        day + "/" + n + "_info.json",
                        "{\"book\": \"b\", \"sentence_index\": %d, \"text\": \"w%d\"}".formatted(n - 1, n));
            }
        }
        assertThat(read(folder)).hasSize(6).allMatch(trial -> trial.part() == Part.NONE);
        text("testset_largedev.json", "{\"dev\": [[\"b\", 1]], \"test\": [[\"b\", 2]]}");
        assertThat(read(folder))
                .extracting(Trial::block, Trial::text, Trial::part)
                .containsExactly(
                        tuple("silent", "w1", Part.TRAIN),
                        tuple("silent", "w3", Part.TEST),
                        tuple("voiced", "w1", Part.TRAIN));
    }

    @Test
    void anArrayOfTrialsTakesItsTextFromATableBesideIt() throws IOException {
        copy("trials/stack.npy", "train_data.npy");
        text("training_labels.csv", "text\nyes\nno\nmaybe\n");
        assertThat(read(folder)).extracting(Trial::text).containsExactly("yes", "no", "maybe");
        text("training_labels.csv", "text\nyes\nno\n");
        assertThatThrownBy(() -> read(folder)).hasMessageContaining("it has 2 rows, and train_data.npy has 3 trials");
    }

    @Test
    void aFileThatOnlyHasAPublicSetsNameIsNotRecognised() {
        npy("train_data.npy", 100, 2, (t, c) -> t);
        npy("more_data.npy", 200, 2, (t, c) -> t);
        assertThat(read(folder, "rate=100")).hasSize(2);
        assertThat(notices).isEmpty();
    }

    @Test
    void aStudyTakesThePublishedSplitAndPipeline() throws IOException {
        StudyFile study = StudyFile.load(
                text("s.yaml", "recipe: ctc\nconditions: {usual: null}").toString());
        Plan plan = new Planner(study, List.of(card()), new Planner.Overrides(null, Map.of(), null), context).plan();
        assertThat(plan.entries()).singleElement().satisfies(entry -> {
            assertThat(entry.block()).isEqualTo("test");
            assertThat(entry.task().recipe().at("/pipeline/name").asText()).isEqualTo("none");
        });
    }

    @Test
    void eventsAreFilteredAndGivenAWindow() throws IOException {
        bids(
                "task-a",
                EVENTS + "0.5\t0\tword\tyes\t1\n1\t0.2\tfixation\t+\t1\n1.5\t0\tword\tno\t0\n2\t0.3\tword\tgo\t1\n");
        String description =
                "files: sub-*/ieeg/*.edf\ntext: Value\nrest: {trial_type: [fixation, iti]}\nonly: {spoken: true}\n";
        assertThat(read(text("d.yaml", description + "window: [-0.25, 0.5]")))
                .extracting(Trial::text, Trial::span, Trial::subject)
                .containsExactly(tuple("yes", new Span(0.25, 1), "1"), tuple("go", new Span(2, 2.3), "1"));
        assertThat(read(folder, "window=0.25", "label_column=value")).hasSize(4);
    }

    @Test
    void aSharedTranscriptAndSoundStartAtAnEventAndRestHasNoText() throws IOException {
        bids("task-film", "onset\tduration\ttrial_type\n0.5\t0\tstart task\n0.5\t2\tspeech\n");
        bids("task-rest", "onset\tduration\ttrial_type\n0.5\t2\tstart task\n");
        text("words.csv", "word,from,to\nja,0.25,0.5\nnee,1,1.5\nlate,9,10\n");
        float[] sound = new float[2000];
        sound[250] = 0.5f;
        Wav.write(folder.resolve("film.wav"), sound, 1000);
        Path description = text("d.yaml", """
                files: sub-*/ieeg/*.edf
                choose: {task: film}
                shared: {transcript: words.csv, start: from, end: to, audio: film.wav, starts_at: start task, offset: 0.25}
                """);
        List<Trial> trials = read(description);
        assertThat(trials)
                .extracting(Trial::text, Trial::span)
                .containsExactly(tuple("ja", new Span(1, 1.25)), tuple("nee", new Span(1.75, 2.25)));
        assertThat(notices)
                .anyMatch(notice -> notice.contains("task film and not rest"))
                .anyMatch(notice -> notice.contains("outside a recording"));
        try (Microphone microphone = new Microphone(trials.get(0).source(), context)) {
            assertThat(microphone.read(999, 3)).containsExactly(0, 0.5f, 0);
        }
        assertThat(read(description, "data.task=rest")).extracting(Trial::text).containsExactly("");
        assertThatThrownBy(() -> read(description, "data.task=flim")).hasMessageContaining("film");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "rate: 50; needs the key files",
                "files: '*.h5'|format_version: 2; format_version is 2",
                "files: '*.h5'|signals: x; there is no setting signals",
                "files: '*.edf'; is like *.edf",
                "files: '**/*.h5'; rather than **",
                "files: [a.h5, '*.h5']; both a.h5 and *.h5 name",
                "files: {path: a.h5, part: val}; part must be train, test or unlabelled",
                "files: a.h5|text: sentence; sentence_label",
                "files: a.h5|block: blocknum; block_num",
                "files: a.h5|only: {speak: true}; a column of only is speak",
                "files: a.h5|rest: {block_num: [1, 2]}; no trial is left",
                "files: a.h5|window: [1, 0]; a later end",
                "files: a.h5|targets: {column: seq_class_ids, symbols: [a, b]}; holds 40",
                "files: *.h5; Put quotes around",
                "files: \"data\\my.h5\"; in single quotes",
                "files: a.h5|---|rate: 5; line 3: a second document"
            })
    void mistakesAreNamed(String description, String words) throws IOException {
        copy("trials/groups.h5", "a.h5");
        assertThatThrownBy(() -> read(text("d.yaml", description.replace('|', '\n'))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
    void itReadsAsPeopleSaveIt(String charset) throws IOException {
        copy("trials/groups.h5", "café/007.h5");
        String description =
                "---\r\n# für\r\nsignal:\r\n  - trial_*:1-2\r\n\t- trial_*:3\r\nfiles:\r\n\t- café\\<day>.h5 \r\nrate:\u00a0'50'\r\ntext: SENTENCE_LABEL\r\n";
        assertThat(read(Files.writeString(folder.resolve("d.YAML"), description, Charset.forName(charset))))
                .extracting(Trial::text, trial -> trial.session().day())
                .contains(tuple("go", "007"));
    }

    @Test
    void aDamagedDescriptionIsReadOrRefusedInOneLine() {
        Random random = new Random(0);
        String marks = "[]{}:,-*&!|<>()#\"'\\\n \0~1";
        int refused = 0;
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 300); round++) {
            StringBuilder text =
                    new StringBuilder(Descriptions.text(Descriptions.BUILT_IN.get(round % Descriptions.BUILT_IN.size()))
                            .replaceAll(" *#.*", ""));
            for (int change = 0; change <= round % 3; change++) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(12), String.valueOf(marks.charAt(random.nextInt(marks.length()))));
            }
            try {
                Description description = Description.parse(text.toString(), "d.yaml");
                description.pipelineSettings();
                new Located("d.yaml", description, folder, folder).entries();
            } catch (BadInputException e) {
                assertThat(e.getMessage()).contains("d.yaml").hasLineCount(1);
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    @ParameterizedTest
    @CsvSource({
        "willett, 32, 8, 2", "card, 24, 4, 2", "verwoert, 10, 0, 1", "bouchard, 12, 0, 1",
        "podcast, 24, 0, 1", "ds003688, 4, 0, 1", "gaddy, 6, 0, 1", "metzger, 12, 0, 1"
    })
    void theMiniaturesOfThePublicSets(String name, int count, int held, int days) {
        List<Trial> trials = read(SharedData.path("layouts/" + name));
        assertThat(trials).hasSize(count);
        assertThat(Split.ofPart(trials, Part.TEST)).hasSize(held);
        assertThat(trials.stream().map(trial -> trial.session().day()).distinct())
                .hasSize(days);
    }
}
