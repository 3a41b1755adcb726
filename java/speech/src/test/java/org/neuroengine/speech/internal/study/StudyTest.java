package org.neuroengine.speech.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
