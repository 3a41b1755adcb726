package org.neuroengine.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neuroengine.engine.Device;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.pipeline.Grid;
import org.neuroengine.speech.internal.simulation.Simulation;
import org.neuroengine.speech.internal.simulation.Simulator;
import org.neuroengine.speech.internal.study.Findings;
import org.neuroengine.speech.internal.study.Plan;
import org.neuroengine.speech.internal.study.Planner;
import org.neuroengine.speech.internal.study.Runner;
import org.neuroengine.speech.internal.study.StudyFile;
import org.neuroengine.speech.internal.study.Task;
import org.neuroengine.speech.internal.support.work.Audience;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.support.work.Hardware;

/** The built jar through spark-submit, with two executor processes on loopback. */
class SparkIT {
    private static final Path HOME = Path.of("target", "spark-home").toAbsolutePath();

    @TempDir
    Path folder;

    @Test
    void aStudyGivesTheLocalResultsThoughAnExecutorIsKilled() throws Exception {
        try (Device device = Device.cpu(1)) {
            Context context = new Context(device, Audience.SILENT);
            new Simulator(new Simulation(1, new Grid(3, 3), 500, 4, 3, 0, 0, Simulation.DEFAULT.options()))
                    .write(folder.resolve("data"), context);
            Files.writeString(
                    folder.resolve("study.yaml"),
                    "recipe: quick\nset: {epochs: 60, hidden: 16}\nconditions: {full: , deaf: {set: {auxiliary: none}}}");
            Plan plan = new Planner(
                            StudyFile.load(folder.resolve("study.yaml").toString()),
                            List.of(folder.resolve("data")),
                            new Planner.Overrides(null, Map.of(), null),
                            context)
                    .plan();
            Path local = folder.resolve("local");
            Path cluster = folder.resolve("cluster");
            plan.write(local, context);
            plan.write(cluster, context);
            Runner.local(new Hardware("cpu", "fp32", 2), 2, Audience.SILENT).run(local, plan.tasks(0, 1));
            Process submit = submit(cluster);
            while (submit.isAlive()
                    && plan.tasks(0, 1).stream()
                            .noneMatch(task -> Files.exists(cluster.resolve("jobs/" + task.id() + "/run/run.json")))) {
                Thread.sleep(20);
            }
            assertThat(submit.descendants()
                            .filter(process -> process.info().commandLine().isPresent())
                            .findFirst()
                            .orElseThrow()
                            .destroyForcibly())
                    .isTrue();
            assertThat(submit.waitFor())
                    .as(() -> TextFile.read(folder.resolve("log")))
                    .isZero();
            assertThat(folder.resolve("log")).content().contains("Lost executor", "6 jobs, of which 0 failed");
            for (Task task : plan.tasks(0, 1)) {
                Path model = Path.of("jobs", task.id(), "run", "model.safetensors");
                assertThat(cluster.resolve(model)).hasSameBinaryContentAs(local.resolve(model));
            }
            assertThat(Findings.of(plan, cluster)).isEqualTo(Findings.of(plan, local));
        }
    }

    private Process submit(Path study) throws IOException {
        Files.writeString(HOME.resolve("RELEASE"), "");
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "--add-opens=java.base/java.lang.invoke=ALL-UNNAMED",
                "-cp",
                HOME + "/jars/*",
                "org.apache.spark.deploy.SparkSubmit",
                "--master",
                "local-cluster[2,1,1024]",
                "--conf",
                "spark.ui.enabled=false",
                "--conf",
                "spark.driver.host=127.0.0.1",
                "--conf",
                "spark.executor.extraJavaOptions=--add-modules=jdk.incubator.vector",
                Path.of(System.getProperty("project.root"), "target", "neuroengine-spark.jar")
                        .toString(),
                study.toString());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME",
                        HOME.toString(),
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME",
                        "127.0.0.1"));
        return builder.redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }
}
