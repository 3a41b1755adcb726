package org.neuroengine.speech.internal.study;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.Fingerprint;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.store.FolderLock;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * {@code tuning.json}: a search over settings. Each trial is a job that is scored on validation trials, and what it
 * tries depends only on the results of the batches before its own, so a search can stop and go on.
 *
 * @param fingerprint the data's {@link Inputs#outline}
 * @param inputs null in a search that was stored without them
 */
public record Tuning(
        int formatVersion,
        List<String> data,
        String fingerprint,
        @Nullable Fingerprint inputs,
        JsonNode recipe,
        Map<String, Dimension> space,
        int trials,
        int batch) {
    public static final String NAME = "tuning.json";
    private static final int VERSION = 1;

    /** With no {@code space} file, the model's default one is searched. */
    public record Request(
            List<Path> data, Recipe recipe, @Nullable Path space, int trials, int batch) {}

    /** One trial's settings, and its scores or why it has none. */
    public record Attempt(Map<String, String> settings, Task.Result result) {}

    /** {@code best} has the settings of the trial numbered {@code bestTrial}, counting from 1. */
    public record Outcome(
            String measure, List<Attempt> attempts, int bestTrial, Recipe best, Map<String, Double> importances) {}

    public static Tuning read(Path folder) {
        return RunFolder.readVersioned(folder.resolve(NAME), VERSION, Tuning.class);
    }

    /** A search that has begun may get more trials, and no other change. */
    public static Tuning prepare(Path folder, Request request, Context context) {
        Tuning old = Files.exists(folder.resolve(NAME)) ? read(folder) : null;
        Recipe asked = request.recipe().withAbsolutePaths();
        Recipe recipe = old == null ? asked : Recipes.continuing(asked, old.base());
        List<Trial> all = DataSet.read(request.data(), recipe.data().defaults(), context);
        double slowest =
                all.stream().mapToDouble(trial -> trial.source().rate()).min().orElseThrow();
        Map<String, Dimension> space = space(request, slowest);
        // A wrong key is refused now.
        space.forEach((key, dimension) -> recipe.with(key, dimension.text(dimension.draw(new Random(0)))));
        Tuning tuning = new Tuning(
                VERSION,
                Task.absolute(request.data()),
                Inputs.outline(all),
                Inputs.of(all, withEachFile(recipe, space), context),
                Documents.MAPPER.valueToTree(recipe),
                space,
                request.trials(),
                request.batch());
        if (old != null) {
            tuning.requireSame(old, folder, context);
        } else if (!FolderLock.isUnused(folder)) {
            throw new BadInputException("%s: it holds other things. Choose another --out.", folder);
        }
        WholeFile.write(WholeFile.folder(folder).resolve(NAME), Documents.prettyJson(tuning));
        return tuning;
    }

    /** Those of its keys that the user has also set, in vain. */
    public List<String> searched(Set<String> typed) {
        return Spaces.named(space, typed);
    }

    /** The recipe, and the same with each file that the search may choose. */
    private static List<Recipe> withEachFile(Recipe recipe, Map<String, Dimension> space) {
        List<Recipe> recipes = new ArrayList<>(List.of(recipe));
        for (Map.Entry<String, Dimension> dimension : space.entrySet()) {
            for (String choice : dimension.getValue().choices()) {
                if (new File(choice).exists()) {
                    recipes.add(recipe.with(dimension.getKey(), choice).withAbsolutePaths());
                }
            }
        }
        return recipes;
    }

    private void requireSame(Tuning old, Path folder, Context context) {
        List<String> changed = new ArrayList<>(base().differences(old.base()));
        if (!List.copyOf(space.entrySet()).equals(List.copyOf(old.space.entrySet()))) {
            changed.add("--space");
        }
        if (batch != old.batch) {
            changed.add("--batch");
        }
        if (!changed.isEmpty()) {
            throw new BadInputException(
                    "%s: it holds a search with other data or settings: %s. Choose another --out.",
                    folder, Names.list(changed));
        }
        Inputs.requireSame(folder, old.inputs, inputs, old.fingerprint.equals(fingerprint), context);
    }

    private Recipe base() {
        return Recipes.stored(recipe.toString(), NAME);
    }

    /** The default leaves out the choices that this data cannot have. */
    private static Map<String, Dimension> space(Request request, double rate) {
        if (request.space() != null) {
            return Spaces.read(request.space());
        }
        JsonNode model = Documents.MAPPER.valueToTree(request.recipe().model());
        Map<String, Dimension> space = Spaces.usual(
                List.of(model.path("kind").asText(), model.path("network").asText()));
        if (request.recipe().pipeline().grid() == null) {
            space.remove("pipeline.reference");
        }
        if (rate < 750) {
            space.remove("pipeline.band");
        }
        return space;
    }

    /** Whether every trial would train the same network. */
    public boolean onlyDecodes() {
        Set<String> keys = base().values().keySet();
        return space.keySet().stream().allMatch(key -> key.startsWith("decoding.") || keys.contains("decoding." + key));
    }

    /** Writes {@code best.yaml} and {@code trials.tsv}. */
    public Outcome run(Path folder, Runner runner) {
        Recipe base = base();
        Optimisation optimisation = new Optimisation(base, space);
        for (int first = 0; first < trials; first += batch) {
            List<double[]> points = new ArrayList<>();
            List<Task> tasks = new ArrayList<>();
            for (int number = first; number < Math.min(trials, first + batch); number++) {
                double[] point = optimisation.suggest(number);
                Recipe tried = base.with(optimisation.settings(point)).with("data.validation", true);
                points.add(point);
                tasks.add(new Task("trial-" + (number + 1), data, Documents.MAPPER.valueToTree(tried), null, null, 0));
            }
            runner.run(
                    folder,
                    tasks.stream().filter(task -> task.result(folder).isEmpty()).toList());
            for (int i = 0; i < tasks.size(); i++) {
                optimisation.add(points.get(i), tasks.get(i).result(folder).orElseThrow());
            }
        }
        return optimisation.finish(folder);
    }

    /** By the model's main measure; NaN if it failed. */
    public static double score(Attempt attempt) {
        Metrics metrics = attempt.result().metrics();
        return metrics == null ? Double.NaN : metrics.test().values().iterator().next();
    }
}
