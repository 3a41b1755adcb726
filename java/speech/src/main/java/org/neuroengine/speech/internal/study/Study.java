package org.neuroengine.speech.internal.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.support.store.FolderLock;
import org.neuroengine.speech.internal.support.work.Context;

/** A comparison of conditions in its folder, from the plan to the findings. Run again, it goes on where it stopped. */
public final class Study {
    private final Plan plan;
    private final Path folder;
    private final Context context;

    private Study(Plan plan, Path folder, Context context) {
        this.plan = plan;
        this.folder = folder;
        this.context = context;
    }

    /**
     * What is asked for.
     *
     * @param file a study file, or the name of a built-in one
     * @param data in place of the file's own, if there is any; so are the recipe, the settings and the number of seeds
     */
    public record Request(
            String file,
            List<Path> data,
            @Nullable String recipe,
            Map<String, String> settings,
            @Nullable Integer seeds) {}

    /** Writes the plan, or takes up the one that the folder holds. */
    public static Study prepare(Request request, Path folder, Context context) {
        StudyFile file = StudyFile.load(request.file());
        List<Path> data = request.data();
        if (data.isEmpty()) {
            data = file.data().stream()
                    .map(Path.of(request.file())::resolveSibling)
                    .toList();
        }
        Planner.Overrides overrides = new Planner.Overrides(request.recipe(), request.settings(), request.seeds());
        Plan plan = new Planner(file, data, overrides, context).plan().write(folder, context);
        long done =
                plan.tasks(0, 1).stream().filter(task -> task.isDone(folder)).count();
        context.notice(
                "The study in %s has %d jobs, of which %d are done.",
                folder, plan.entries().size(), done);
        return new Study(plan, folder, context);
    }

    /** One of {@code shards} parts of the jobs, counting from 1. */
    public void run(Runner runner, int shard, int shards) {
        runner.run(folder, plan.tasks(shard - 1, shards));
    }

    /** Writes what the finished jobs show. {@code reporter} runs under the folder's lock, since shards may end together. */
    public Findings conclude(Consumer<Findings> reporter) {
        try (FolderLock lock = FolderLock.await(folder, context)) {
            Findings findings = Findings.of(plan, folder);
            findings.write(folder);
            reporter.accept(findings);
            findings.failed().forEach((job, reason) -> context.notice("%s failed: %s", job, reason));
            return findings;
        }
    }
}
