package org.neuroengine.speech.internal.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.run.Fingerprint;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.store.FolderLock;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * {@code study.json}: every job of an experiment.
 *
 * @param fingerprint the data's {@link Inputs#outline}
 * @param inputs null in a study that was stored without them
 * @param sweep the setting that is varied within each condition, or empty
 * @param compare pairs of conditions, the first of which is expected to be better
 * @param measure empty for the model's main one
 */
public record Plan(
        int formatVersion,
        String title,
        String fingerprint,
        @Nullable Fingerprint inputs,
        String sweep,
        String measure,
        List<List<String>> compare,
        List<Entry> entries) {
    public static final String NAME = "study.json";
    static final int VERSION = 1;

    /** {@code value} is that of the swept setting. Entries of one block and seed are paired. */
    public record Entry(String condition, String value, String block, long seed, Task task) {}

    public static Plan read(Path folder) {
        return RunFolder.readVersioned(folder.resolve(NAME), VERSION, Plan.class);
    }

    /** Jobs may be added to a study that has begun, but none may change. Returns the plan that the folder then holds. */
    public Plan write(Path folder, Context context) {
        if (!FolderLock.isUnused(folder) && !Files.exists(folder.resolve(NAME))) {
            throw new BadInputException("%s: this exists already, and holds no study. Choose another --out.", folder);
        }
        try (FolderLock lock = FolderLock.await(folder, context)) {
            Plan plan = Files.exists(folder.resolve(NAME)) ? continuing(read(folder), folder, context) : this;
            WholeFile.write(folder.resolve(NAME), Documents.json(plan));
            return plan;
        }
    }

    private Plan continuing(Plan old, Path folder, Context context) {
        Map<String, Task> byId = new HashMap<>();
        Map<String, Task> byCondition = new HashMap<>();
        for (Entry entry : old.entries) {
            byId.put(entry.task().id(), entry.task());
            if (entry.task().hasBegun(folder)) {
                byCondition.put(entry.condition(), entry.task());
            }
        }
        List<Entry> continued = new ArrayList<>();
        Set<String> kept = new LinkedHashSet<>();
        for (Entry entry : entries) {
            Task task = entry.task();
            Task stored = byId.get(task.id());
            Task sibling = byCondition.get(entry.condition());
            if (task.hasBegun(folder)) {
                task = unchanged(task, stored, folder);
            } else if (sibling != null) {
                task = task.continuing(sibling);
            }
            if (!task.equals(entry.task())) {
                kept.addAll(task.differences(entry.task()));
            }
            continued.add(new Entry(entry.condition(), entry.value(), entry.block(), entry.seed(), task));
        }
        Inputs.requireSame(folder, old.inputs, inputs, old.fingerprint.equals(fingerprint), context);
        if (!kept.isEmpty()) {
            context.notice(
                    "Conditions that have begun keep the %s that they were begun with. A new --out takes this release's.",
                    Names.list(List.copyOf(kept)));
        }
        String compared = usableMeasure(old, folder, context);
        return new Plan(formatVersion, title, fingerprint, inputs, sweep, compared, compare, continued);
    }

    private static Task unchanged(Task task, @Nullable Task stored, Path folder) {
        Task continued = stored == null ? task : task.continuing(stored);
        List<String> changed = stored == null ? List.of("its condition") : continued.differences(stored);
        if (!changed.isEmpty()) {
            throw new BadInputException(
                    "%s: it holds results of other settings for %s: %s. Choose another --out.",
                    folder, task.id(), Names.list(changed));
        }
        return continued;
    }

    /** Jobs that finished before there was a common measure can be compared only by their own. */
    private String usableMeasure(Plan old, Path folder, Context context) {
        if (!measure.startsWith(Metrics.COMMON)) {
            return measure;
        }
        String own = measure.substring(Metrics.COMMON.length());
        for (Entry entry : old.entries) {
            Metrics metrics =
                    entry.task().result(folder).map(Task.Result::metrics).orElse(null);
            if (metrics != null
                    && !metrics.test().containsKey(measure)
                    && metrics.test().containsKey(own)) {
                context.notice(
                        "Finished jobs here have no %s, so each is scored on its own target, which favours easy ones. A new --out compares them fairly.",
                        measure);
                return own;
            }
        }
        return measure;
    }

    /** Every {@code shards}-th, from the one at {@code shard}. */
    public List<Task> tasks(int shard, int shards) {
        List<Task> tasks = new ArrayList<>();
        for (int i = shard; i < entries.size(); i += shards) {
            tasks.add(entries.get(i).task());
        }
        return tasks;
    }
}
