package org.neuroengine.speech.internal.study;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.Request;
import org.neuroengine.speech.internal.run.Run;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.store.FolderLock;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.DivergenceException;

/**
 * One job: all that a worker on any machine needs. Recipes are whole, as JSON.
 *
 * @param id also the name of its folder
 * @param from the recipe of a run to start from, which jobs that have the same one share
 * @param features the same, of a wav2vec
 * @param tune the tuning trials that choose its settings first
 */
public record Task(
        String id,
        List<String> data,
        JsonNode recipe,
        @Nullable JsonNode from,
        @Nullable JsonNode features,
        int tune) {
    private static final int VERSION = 1;

    public Task {
        from = from == null || from.isNull() ? null : from;
        features = features == null || features.isNull() ? null : features;
    }

    /** A job's {@code result.json}: its scores, or why it has none. */
    public record Result(
            int formatVersion,
            @Nullable Metrics metrics,
            @Nullable String failure) {
        static Result of(Metrics metrics) {
            return new Result(VERSION, metrics, null);
        }
    }

    Path folder(Path study) {
        return study.resolve("jobs").resolve(id);
    }

    boolean hasBegun(Path study) {
        return Files.exists(folder(study));
    }

    private Recipe read(JsonNode stored) {
        return Recipes.stored(stored.toString(), id);
    }

    /** Its own, and those of the runs that it builds on. */
    List<Recipe> recipes() {
        return Stream.of(recipe, from, features)
                .filter(Objects::nonNull)
                .map(this::read)
                .toList();
    }

    /** By the same methods as a job of its condition that has begun. */
    Task continuing(Task begun) {
        return new Task(
                id,
                data,
                continuing(recipe, begun.recipe, false),
                from == null ? null : continuing(from, begun.from, true),
                features == null ? null : continuing(features, begun.features, false),
                tune);
    }

    /** A recipe that means the same keeps its text, which names the folder of a shared run. */
    private JsonNode continuing(JsonNode asked, @Nullable JsonNode begun, boolean pretrains) {
        if (begun == null || asked.equals(begun)) {
            return asked;
        }
        Recipe earlier = read(begun);
        Recipe continued = Recipes.continuing(read(asked), earlier);
        if (pretrains && begun.at("/training/updates").isMissingNode()) {
            // The first release, which had no such key, had no pretraining section to give these epochs.
            continued = continued.with("training.epochs", earlier.training().epochs());
        }
        return continued.equals(earlier) ? begun : Documents.MAPPER.valueToTree(continued);
    }

    /** The settings that differ. The data may have moved. */
    List<String> differences(Task other) {
        List<String> changed = new ArrayList<>(read(recipe).differences(read(other.recipe)));
        addDifferences("from", from, other.from, changed);
        addDifferences("features", features, other.features, changed);
        if (tune != other.tune) {
            changed.add("tune");
        }
        return changed;
    }

    private void addDifferences(String name, @Nullable JsonNode ours, @Nullable JsonNode theirs, List<String> changed) {
        if (ours != null && theirs != null) {
            read(ours).differences(read(theirs)).forEach(key -> changed.add(key + " of its " + name));
        } else if (ours != null || theirs != null) {
            changed.add(name);
        }
    }

    /** Empty until it has run. */
    public Optional<Result> result(Path study) {
        Path file = folder(study).resolve("result.json");
        return Files.exists(file)
                ? Optional.of(RunFolder.readVersioned(file, VERSION, Result.class))
                : Optional.empty();
    }

    public boolean isDone(Path study) {
        return result(study).map(Result::metrics).isPresent();
    }

    /** Goes on from wherever an earlier try stopped, unless that finished. A failure becomes the result. */
    public void run(Path study, Context context) {
        try (FolderLock lock = FolderLock.await(folder(study), context)) {
            if (isDone(study)) {
                return;
            }
            Result result;
            try {
                result = new Result(VERSION, attempt(study, context), null);
            } catch (CancellationException e) {
                throw e;
            } catch (RuntimeException | OutOfMemoryError e) {
                result = new Result(
                        VERSION,
                        null,
                        e instanceof BadInputException || e instanceof DivergenceException
                                ? e.getMessage()
                                : e.toString());
            }
            WholeFile.write(folder(study).resolve("result.json"), Documents.prettyJson(result));
            if (result.metrics() != null) {
                new RunFolder(folder(study).resolve("run"))
                        .checkpoint()
                        .toFile()
                        .delete();
            }
        }
    }

    private Metrics attempt(Path study, Context context) {
        Recipe settings = read(recipe);
        settings = from == null ? settings : settings.with("transfer.from", pretrained(from, study, context));
        settings =
                features == null ? settings : settings.with("pipeline.features", pretrained(features, study, context));
        if (tune > 0) {
            Path tuning = folder(study).resolve("tuning");
            settings = Tuning.prepare(tuning, new Tuning.Request(paths(), settings, null, tune, 1), context)
                    .run(tuning, (where, tasks) -> tasks.forEach(task -> task.run(where, context)))
                    .best();
        }
        Metrics metrics = train(folder(study).resolve("run"), settings, context);
        if (metrics.trainedOn() > 0) {
            throw new BadInputException(
                    "The model that it builds on was trained on %d of its test trials.", metrics.trainedOn());
        }
        return metrics;
    }

    /** Whichever job comes first trains it, and the others wait. */
    private String pretrained(JsonNode shared, Path study, Context context) {
        Path folder = study.resolve("pretrained")
                .resolve(new Digest().add(shared.toString()).hex().substring(0, 12));
        try (FolderLock lock = FolderLock.await(folder, context)) {
            train(folder.resolve("run"), read(shared), context);
        }
        return folder.resolve("run").toString();
    }

    private Metrics train(Path where, Recipe settings, Context context) {
        RunFolder folder = new RunFolder(where);
        if (Files.exists(folder.metrics())) {
            return folder.readMetrics();
        }
        try (Run run = new Run(folder, new Request(settings, paths()), true)) {
            return run.train(context).metrics();
        }
    }

    private List<Path> paths() {
        return data.stream().map(Path::of).toList();
    }

    static List<String> absolute(List<Path> data) {
        return data.stream()
                .map(path -> path.toAbsolutePath().normalize().toString())
                .toList();
    }
}
