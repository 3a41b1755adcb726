package org.neuroengine.spark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.resource.ResourceInformation;
import org.neuroengine.engine.Device;
import org.neuroengine.speech.internal.study.Findings;
import org.neuroengine.speech.internal.study.Plan;
import org.neuroengine.speech.internal.study.Runner;
import org.neuroengine.speech.internal.study.Task;
import org.neuroengine.speech.internal.study.Tuning;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.work.Audience;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.support.work.Hardware;

/** For {@code spark-submit}. Its argument is a folder from {@code experiment --prepare} or {@code tune --prepare}, which every executor must see at the same path. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        Path folder = Path.of(args.length == 1 ? args[0] : "").toAbsolutePath();
        boolean study = Files.exists(folder.resolve(Plan.NAME));
        if (args.length != 1 || !(study || Files.exists(folder.resolve(Tuning.NAME)))) {
            System.err.println("Give one folder that neuroengine experiment --prepare or tune --prepare wrote.");
            System.exit(2);
        }
        try (JavaSparkContext spark =
                new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "neuroengine"))) {
            Runner runner = (where, tasks) -> distribute(spark, where, tasks);
            if (study) {
                Plan plan = Plan.read(folder);
                runner.run(folder, plan.tasks(0, 1));
                Findings findings = Findings.of(plan, folder);
                findings.write(folder);
                System.out.println(plan.entries().size() + " jobs, of which "
                        + findings.failed().size() + " failed.");
            } else {
                Tuning.read(folder).run(folder, runner);
            }
        }
        System.out.println("The command that prepared " + folder + ", without --prepare, now writes its report.");
    }

    /** A job to a Spark task. One whose executor dies is tried again, and goes on from its checkpoint. */
    private static void distribute(JavaSparkContext spark, Path folder, List<Task> tasks) {
        List<String> pending = tasks.stream()
                .filter(task -> !task.isDone(folder))
                .map(Documents::json)
                .toList();
        String where = folder.toString();
        String precision = spark.getConf().get("spark.neuroengine.precision", "fp32");
        if (!pending.isEmpty()) {
            spark.parallelize(pending, pending.size()).foreach(task -> run(Path.of(where), task, precision));
        }
    }

    private static void run(Path folder, String json, String precision) {
        TaskContext task = TaskContext.get();
        Audience audience = new Audience() {
            @Override
            public boolean cancelled() {
                return task.isInterrupted();
            }
        };
        ResourceInformation gpus = task.resourcesJMap().get("gpu");
        Hardware hardware =
                new Hardware(gpus == null ? "cpu" : "cuda:" + gpus.addresses()[0], precision, Math.max(1, task.cpus()));
        try (Device device = hardware.open(audience)) {
            Documents.parse(folder, json, Task.class).run(folder, new Context(device, hardware.threads(), audience));
        }
    }
}
