package org.neuroengine.speech.internal.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.work.Hardware;

class StudyTest extends Workbench {
    private static final String STUDY =
            "recipe: quick\nset: {epochs: 3, hidden: 8}\nconditions: {full: , deaf: {set: {auxiliary: none}}%s}";

    private final Runner runner = Runner.local(new Hardware("cpu", "fp32", 2), 2, this);

    private Plan plan(String text, Path data) {
        return new Planner(
                        StudyFile.load(text("study.yaml", text).toString()),
                        List.of(data),
                        new Planner.Overrides(null, Map.of(), null),
                        context)
                .plan();
    }

    @Test
    void shardsGiveTheSameFindingsAndAFailedJobIsReported() {
        Plan plan = plan(STUDY.formatted(", broken: {set: {grid: 9x9}}"), participant("a", 1, "2x2", 3));
        Path whole = folder.resolve("whole");
        Path parts = folder.resolve("parts");
        plan.write(whole, context);
        plan.write(parts, context);
        runner.run(whole, plan.tasks(0, 1));
        runner.run(parts, plan.tasks(1, 2));
        assertThat(Findings.of(plan, parts).pending()).isEqualTo(5);
        runner.run(parts, plan.tasks(0, 2));

        Findings findings = Findings.of(plan, whole);
        assertThat(Findings.of(plan, parts)).isEqualTo(findings);
        assertThat(findings.groups())
                .hasSize(2)
                .allMatch(group -> group.scores().size() == 3);
        assertThat(findings.failed())
                .hasSize(3)
                .allSatisfy((job, reason) -> assertThat(reason).contains("81 electrodes"));
    }

    @Test
    void finishedJobsAreNotRepeatedAndOtherSettingsAreRefused() throws IOException {
        Path data = participant("a", 1, "2x2", 2);
        Plan plan = plan(STUDY.formatted(""), data);
        Path study = folder.resolve("study");
        plan.write(study, context);
        runner.run(study, plan.tasks(0, 1));
        Path model = study.resolve("jobs/full-block1-seed0/run/model.safetensors");
        Files.delete(model);
        Plan longer = plan(STUDY.formatted("") + "\nseeds: 2", data);
        longer.write(study, context);
        runner.run(study, longer.tasks(0, 1));
        assertThat(model).doesNotExist();
        assertThat(Findings.of(longer, study).wilcoxon().get(0).n()).isEqualTo(4);
        assertThatThrownBy(() -> plan(STUDY.formatted("").replace("hidden: 8", "hidden: 9"), data)
                        .write(study, context))
                .hasMessageContaining("other settings");
        assertThatThrownBy(() ->
                        plan(STUDY.formatted(""), participant("b", 2, "2x2", 2)).write(study, context))
                .hasMessageContaining("other data");
    }

    @Test
    void aStudyAndASearchRefuseOtherInputsByNameAndStayAsTheyWere() throws IOException {
        Path data = participant("a", 1, "2x2", 2);
        Path words = text("words.txt", "the\n");
        Path study = folder.resolve("study");
        Path search = folder.resolve("search");
        Runnable planning = () -> plan(STUDY.formatted(", own: {set: {vocabulary: '" + words + "'}}"), data)
                .write(study, context);
        Recipe recipe = recipe("quick").with("model.vocabulary", words.toString());
        Runnable tuning = () -> Tuning.prepare(search, new Tuning.Request(List.of(data), recipe, null, 1, 1), context);
        plan(STUDY.formatted(""), data).write(study, context);
        planning.run(); // a new condition may bring a new file
        tuning.run();
        String stored = Files.readString(study.resolve(Plan.NAME)) + Files.readString(search.resolve(Tuning.NAME));

        Path table = data.resolve("trials.tsv");
        record Change(String name, Path file, byte[] contents) {}
        List<Change> changes = List.of(
                new Change(
                        "rate",
                        table,
                        Files.readString(table).replace("\t500\t", "\t499\t").getBytes(UTF_8)),
                new Change("audio", data.resolve("block-1.wav"), Files.readAllBytes(data.resolve("block-2.wav"))),
                new Change(
                        "phonemes",
                        data.resolve("block-1-phonemes.tsv"),
                        Files.readAllBytes(data.resolve("block-2-phonemes.tsv"))),
                new Change("model.vocabulary", words, "a\n".getBytes(UTF_8)));
        for (Change change : changes) {
            byte[] before = Files.readAllBytes(change.file());
            Files.write(change.file(), change.contents());
            assertThatThrownBy(planning::run).hasMessageContaining("a change in the " + change.name());
            assertThatThrownBy(tuning::run).hasMessageContaining("a change in the " + change.name());
            Files.write(change.file(), before);
        }
        assertThat(Files.readString(study.resolve(Plan.NAME)) + Files.readString(search.resolve(Tuning.NAME)))
                .isEqualTo(stored);
        planning.run();
        tuning.run();
    }

    private Plan builtIn(String name, List<Path> data, Map<String, String> settings) {
        return new Planner(StudyFile.load(name), data, new Planner.Overrides(null, settings, 1), context).plan();
    }

    @Test
    void transferPretrainsFor200EpochsUnlessTheCommandSaysOtherwise() {
        List<Path> data = List.of(participant("a", 1, "2x2", 1), participant("b", 2, "2x2", 1));
        assertThat(builtIn("transfer", data, Map.of()).entries().get(1).task().recipes())
                .extracting(recipe -> recipe.training().epochs())
                .containsExactly(800, 200);
        assertThat(builtIn("transfer", data, Map.of("training.epochs", "3"))
                        .entries()
                        .get(1)
                        .task()
                        .recipes())
                .extracting(recipe -> recipe.training().epochs())
                .containsExactly(3, 3);
    }

    @Test
    void reconstructionsOfDifferentTargetsAreComparedOnTheCommonOne() {
        Path data = participant("a", 1, "2x2", 2);
        String study = "recipe: linear\nconditions: {a: , b: %s}";
        assertThat(builtIn("reconstruction", List.of(data), Map.of()).measure()).isEqualTo("common_pearson");
        for (String other : List.of("{set: {mels: 20}}", "{set: {feature_rate: 15}}", "{tune: 2}")) {
            assertThat(plan(study.formatted(other), data).measure()).isEqualTo("common_pearson");
        }
        assertThat(plan(study.formatted("{recipe: mlp}"), data).measure()).isEmpty();
    }

    @Test
    void aStudyBegunWithTheFirstWav2VecGoesOnWithIt() throws IOException {
        Path data = participant("a", 1, "2x2", 2);
        String text = "recipe: quick\ntest_blocks: [2]\nconditions: {a: {features: {recipe: wav2vec-quick}}}";
        Plan old = plan(text, data);
        Task begun = old.tasks(0, 1).get(0);
        ObjectNode stored = (ObjectNode) begun.features();
        stored.withObjectProperty("model")
                .put("segment_samples", 6000)
                .remove(List.of("revision", "encoder_layers", "compression", "segment_seconds"));
        stored.withObjectProperty("pipeline").remove("z_score");
        Path study = folder.resolve("study");
        old.write(study, context);
        Files.createDirectories(begun.folder(study));
        assertThat(plan(text + "\nseeds: 2", data).write(study, context).tasks(0, 1))
                .extracting(task -> task.features().toString())
                .containsExactly(stored.toString(), stored.toString());
    }

    @Test
    void aTransferStudyBegunWithoutPretrainingEpochsKeepsItsOwn() throws IOException {
        Path data = participant("a", 1, "2x2", 2);
        String text = "recipe: lstm\ntest_blocks: [2]\nconditions: {a: {from: {}}}";
        Plan old = plan(text, data);
        Task begun = old.tasks(0, 1).get(0);
        ((ObjectNode) begun.from()).withObjectProperty("training").remove("updates");
        Path study = folder.resolve("study");
        old.write(study, context);
        Files.createDirectories(begun.folder(study));
        Plan now = plan(text + "\npretraining: {training.epochs: 200}", data);
        now.write(study, context);
        assertThat(now.write(study, context).tasks(0, 1).get(0)).hasToString(begun.toString());
        assertThat(notices).anyMatch(notice -> notice.contains("keep the training.epochs of its from"));
    }

    @Test
    void whatJobsHaveToSayIsSaidOnce() {
        String text = "recipe: quick\nset: {epochs: 1, hidden: 4}\nconditions: {a: {set: {band: 70-110}}}";
        Plan plan = plan(text, participant("a", 1, "2x2", 2)).write(folder.resolve("study"), context);
        runner.run(folder.resolve("study"), plan.tasks(0, 1));
        assertThat(notices)
                .filteredOn(notice -> notice.startsWith("pipeline.band does nothing"))
                .hasSize(1);
    }

    @Test
    void everyBuiltInStudyCanBePlanned() {
        List<Path> data = List.of(participant("a", 1, "2x2", 2), participant("b", 2, "2x2", 2));
        for (String name : StudyFile.BUILT_IN) {
            assertThat(new Planner(StudyFile.load(name), data, new Planner.Overrides(null, Map.of(), 1), context)
                            .plan()
                            .entries())
                    .hasSizeGreaterThanOrEqualTo(8);
        }
    }

    @Test
    void tuningNeverSeesTheTestBlock() {
        List<Tuning.Outcome> outcomes = Stream.of("a", "b")
                .map(name -> {
                    Path data = participant(name, 1, "2x2", 3);
                    if (name.equals("b")) {
                        Random random = new Random(0);
                        npy(
                                "b/block-3.npy",
                                values(data.resolve("block-3.npy")).length / 4,
                                4,
                                (t, c) -> random.nextGaussian());
                    }
                    Path out = folder.resolve("tuning-" + name);
                    return Tuning.prepare(out, new Tuning.Request(List.of(data), recipe("linear"), null, 3, 2), context)
                            .run(out, runner);
                })
                .toList();
        assertThat(outcomes.get(0)).isEqualTo(outcomes.get(1));
        assertThat(Recipes.load(folder.resolve("tuning-a/best.yaml").toString()))
                .isEqualTo(outcomes.get(0).best());
        assertThat(outcomes.get(0).best().data().validation()).isFalse();
    }
}
