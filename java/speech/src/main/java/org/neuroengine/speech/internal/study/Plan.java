package org.neuroengine.speech.internal.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.FolderLock;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * {@code study.json}: every job of an experiment.
 *
 * @param sweep the setting that is varied within each condition, or empty
 * @param compare pairs of conditions, the first of which is expected to be better
 * @param measure empty for the model's main one
 */
public record Plan(
        int formatVersion,
        String title,
        String fingerprint,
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

    /** Jobs may be added to a study that has begun, but none may change. */
    public void write(Path folder, Context context) {
        if (!FolderLock.isUnused(folder) && !Files.exists(folder.resolve(NAME))) {
            throw new BadInputException("%s: this exists already, and holds no study. Choose another --out.", folder);
        }
        try (FolderLock lock = FolderLock.await(folder, context)) {
            Plan old = Files.exists(folder.resolve(NAME)) ? read(folder) : this;
            Map<String, Task> begun = old.tasks(0, 1).stream().collect(Collectors.toMap(Task::id, task -> task));
            Optional<Task> changed = tasks(0, 1).stream()
                    .filter(task ->
                            Files.exists(task.folder(folder)) && !settings(task).equals(settings(begun.get(task.id()))))
                    .findFirst();
            if (changed.isPresent() || !old.fingerprint.equals(fingerprint)) {
                throw new BadInputException(
                        "%s: it holds results of %s. Choose another --out.",
                        folder,
                        changed.map(task -> "other settings for " + task.id()).orElse("other data"));
            }
            WholeFile.write(folder.resolve(NAME), Documents.json(this));
        }
    }

    /** As this release reads them, and wherever the data has moved. */
    private static List<Object> settings(@Nullable Task task) {
        return task == null
                ? List.of()
                : List.of(
                        task.tune(),
                        Stream.of(task.recipe(), task.from(), task.features())
                                .map(recipe -> recipe == null ? "" : Recipes.parse(recipe.toString(), NAME))
                                .toList());
    }

    /** Every {@code shards}-th, from the one at {@code shard}. */
    public List<Task> tasks(int shard, int shards) {
        return IntStream.range(0, entries.size())
                .filter(i -> i % shards == shard)
                .mapToObj(i -> entries.get(i).task())
                .toList();
    }
}
