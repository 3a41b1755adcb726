package org.neuroengine.speech.internal.study;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.neuroengine.engine.Seeds;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.text.TableText;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.settings.Settings;

/** The attempts of one search over settings, and what to try next. */
final class Optimisation {
    private final Recipe base;
    private final Map<String, Dimension> space;
    private final List<Dimension> dimensions;
    private final List<Tpe.Observation> history = new ArrayList<>();
    private final List<Tuning.Attempt> attempts = new ArrayList<>();

    Optimisation(Recipe base, Map<String, Dimension> space) {
        this.base = base;
        this.space = space;
        dimensions = List.copyOf(space.values());
    }

    int attempts() {
        return attempts.size();
    }

    /** The point to try as the attempt with this number, from 0. It depends only on the seed and the results so far. */
    double[] suggest(int number) {
        return Tpe.suggest(
                dimensions, history, new Random(Seeds.derive(base.training().seed(), number)));
    }

    Map<String, String> settings(double[] point) {
        Map<String, String> settings = new LinkedHashMap<>();
        space.forEach((key, dimension) -> settings.put(key, dimension.text(point[settings.size()])));
        return settings;
    }

    void add(double[] point, Task.Result result) {
        Tuning.Attempt attempt = new Tuning.Attempt(settings(point), result);
        attempts.add(attempt);
        if (result.metrics() != null) {
            history.add(new Tpe.Observation(point, loss(attempt)));
        }
    }

    /** Adds the result of the recipe as it stands, which may lie outside the space. */
    void addUnchanged(Task.Result result) {
        Map<String, String> settings = new LinkedHashMap<>();
        for (String key : space.keySet()) {
            base.values().forEach((name, value) -> {
                if (Settings.names(key, name)) {
                    settings.put(key, value.isNumber() ? Require.plain(value.asDouble()) : value.toString());
                }
            });
        }
        attempts.add(new Tuning.Attempt(settings, result));
    }

    private static double loss(Tuning.Attempt attempt) {
        Metrics metrics = attempt.result().metrics();
        if (metrics == null) {
            return Double.POSITIVE_INFINITY;
        }
        return Metrics.lowerIsBetter(measure(metrics)) ? Tuning.score(attempt) : -Tuning.score(attempt);
    }

    private static String measure(Metrics metrics) {
        return metrics.test().keySet().iterator().next();
    }

    /** Writes {@code best.yaml} and {@code trials.tsv}. Of attempts that are as good, the first is best. */
    Tuning.Outcome finish(Path folder) {
        Tuning.Attempt best = Collections.min(attempts, Comparator.comparingDouble(Optimisation::loss));
        Metrics metrics = best.result().metrics();
        if (metrics == null) {
            throw new BadInputException(
                    "Every trial failed, the first with: %s",
                    String.valueOf(best.result().failure()));
        }
        double[] shares = history.isEmpty() ? new double[space.size()] : Fanova.importances(dimensions, history);
        Map<String, Double> importances = new LinkedHashMap<>();
        space.keySet().forEach(key -> importances.put(key, shares[importances.size()]));
        Recipe chosen = base.with(best.settings());
        WholeFile.write(folder.resolve("trials.tsv"), table(measure(metrics)));
        WholeFile.write(folder.resolve("best.yaml"), chosen.toYaml());
        return new Tuning.Outcome(measure(metrics), attempts, attempts.indexOf(best) + 1, chosen, importances);
    }

    private String table(String measure) {
        List<String> columns = new ArrayList<>(List.of("trial", measure));
        columns.addAll(space.keySet());
        columns.add("failure");
        TableText table = new TableText('\t', columns);
        for (int i = 0; i < attempts.size(); i++) {
            Tuning.Attempt attempt = attempts.get(i);
            List<Object> row = new ArrayList<>(List.of(i + 1, Tuning.score(attempt)));
            attempt.settings().values().forEach(value -> row.add(cell(value)));
            row.add(requireNonNullElse(attempt.result().failure(), ""));
            table.row(row);
        }
        return table.toString();
    }

    /** A negative number that was given as text would be quoted, as a formula is. */
    private static Object cell(String setting) {
        return setting.matches("-\\d+(\\.\\d+)?") ? new BigDecimal(setting) : setting;
    }
}
