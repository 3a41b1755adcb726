package org.neuroengine.speech.internal.study;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Seeds;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.text.TableText;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.Fingerprint;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.settings.Settings;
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
        Recipe recipe = request.recipe();
        ObjectNode tree = Documents.MAPPER.createObjectNode();
        String source = requireNonNullElse(request.space(), "spaces").toString();
        if (request.space() != null) {
            tree = Settings.parse(TextFile.read(request.space()), source);
        } else {
            ObjectNode spaces = Settings.parse(Documents.resource(Tuning.class, "spaces.yaml"), source);
            JsonNode model = Documents.MAPPER.valueToTree(recipe.model());
            for (String section :
                    List.of(model.path("kind").asText(), model.path("network").asText())) {
                tree.setAll(spaces.get(section) instanceof ObjectNode own ? own : Documents.MAPPER.createObjectNode());
            }
            tree.remove(recipe.pipeline().grid() == null ? "pipeline.reference" : "");
            tree.remove(rate < 750 ? "pipeline.band" : "");
        }
        Map<String, Dimension> space = new LinkedHashMap<>();
        tree.properties()
                .forEach(entry -> space.put(
                        entry.getKey(),
                        Settings.bind(
                                entry.getValue().isArray()
                                        ? Documents.MAPPER.createObjectNode().set("choices", entry.getValue())
                                        : entry.getValue(),
                                Dimension.class,
                                source + ", " + entry.getKey())));
        return space;
    }

    /** Writes {@code best.yaml} and {@code trials.tsv}. */
    public Outcome run(Path folder, Runner runner) {
        Recipe base = base();
        List<Dimension> dimensions = List.copyOf(space.values());
        List<Tpe.Observation> history = new ArrayList<>();
        List<Attempt> attempts = new ArrayList<>();
        while (attempts.size() < trials) {
            int first = attempts.size();
            List<double[]> points = IntStream.range(first, Math.min(trials, first + batch))
                    .mapToObj(i -> Tpe.suggest(
                            dimensions,
                            history,
                            new Random(Seeds.derive(base.training().seed(), i))))
                    .toList();
            List<Task> tasks = IntStream.range(0, points.size())
                    .mapToObj(i -> new Task(
                            "trial-" + (first + i + 1),
                            data,
                            Documents.MAPPER.valueToTree(
                                    base.with(settings(points.get(i))).with("data.validation", true)),
                            null,
                            null,
                            0))
                    .toList();
            runner.run(
                    folder,
                    tasks.stream().filter(task -> task.result(folder).isEmpty()).toList());
            for (int i = 0; i < tasks.size(); i++) {
                Attempt attempt = new Attempt(
                        settings(points.get(i)), tasks.get(i).result(folder).orElseThrow());
                attempts.add(attempt);
                if (attempt.result().metrics() != null) {
                    history.add(new Tpe.Observation(points.get(i), loss(attempt)));
                }
            }
        }
        Attempt best = Collections.min(attempts, Comparator.comparingDouble(Tuning::loss));
        Metrics metrics = best.result().metrics();
        if (metrics == null) {
            throw new BadInputException(
                    "Every trial failed, the first with: %s",
                    String.valueOf(best.result().failure()));
        }
        double[] shares = Fanova.importances(dimensions, history);
        Map<String, Double> importances = new LinkedHashMap<>();
        space.keySet().forEach(key -> importances.put(key, shares[importances.size()]));
        Outcome outcome = new Outcome(
                metrics.test().keySet().iterator().next(),
                attempts,
                attempts.indexOf(best) + 1,
                base.with(best.settings()),
                importances);
        write(folder, outcome);
        return outcome;
    }

    private void write(Path folder, Outcome outcome) {
        TableText table = new TableText(
                '\t',
                Stream.of(List.of("trial", outcome.measure()), space.keySet(), List.of("failure"))
                        .flatMap(Collection::stream)
                        .toList());
        for (int i = 0; i < outcome.attempts().size(); i++) {
            Attempt attempt = outcome.attempts().get(i);
            table.row(Stream.of(
                            List.of(i + 1, score(attempt)),
                            attempt.settings().values(),
                            List.of(requireNonNullElse(attempt.result().failure(), "")))
                    .flatMap(Collection::stream)
                    .toList());
        }
        WholeFile.write(folder.resolve("trials.tsv"), table.toString());
        WholeFile.write(folder.resolve("best.yaml"), outcome.best().toYaml());
    }

    private Map<String, String> settings(double[] point) {
        Map<String, String> settings = new LinkedHashMap<>();
        space.forEach((key, dimension) -> settings.put(key, dimension.text(point[settings.size()])));
        return settings;
    }

    /** By the model's main measure; NaN if it failed. */
    public static double score(Attempt attempt) {
        Metrics metrics = attempt.result().metrics();
        return metrics == null ? Double.NaN : metrics.test().values().iterator().next();
    }

    private static double loss(Attempt attempt) {
        Metrics metrics = attempt.result().metrics();
        return metrics == null
                ? Double.POSITIVE_INFINITY
                : score(attempt)
                        * (Metrics.lowerIsBetter(
                                        metrics.test().keySet().iterator().next())
                                ? 1
                                : -1);
    }
}
