package org.neuroengine.speech.internal.training;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.neuroengine.engine.Seeds;
import org.neuroengine.speech.internal.recipe.Recipe;

/** The order in which an epoch meets its examples, which follows from the seed and the epoch. */
final class Shuffle {
    private Shuffle() {}

    static <E extends Example> List<E> of(List<E> examples, Recipe.Training settings, long epoch) {
        Random random = new Random(Seeds.derive(Seeds.derive(settings.seed(), "order"), epoch));
        List<E> order = new ArrayList<>(examples);
        Collections.shuffle(order, random);
        return settings.batchDays() == 0 || !settings.dayLayers()
                ? order
                : inRuns(order, Math.max(1, settings.batchSize() / settings.batchDays()), random);
    }

    /** Runs of so many examples that share a day's layer. What the days have left over comes last. */
    private static <E extends Example> List<E> inRuns(List<E> examples, int size, Random random) {
        List<List<E>> runs = new ArrayList<>();
        Map<Integer, List<E>> open = new LinkedHashMap<>();
        for (E example : examples) {
            int day = example.input().day();
            List<E> run = open.computeIfAbsent(day, key -> new ArrayList<>());
            run.add(example);
            if (run.size() == size) {
                runs.add(run);
                open.remove(day);
            }
        }
        Collections.shuffle(runs, random);
        runs.addAll(open.values());
        return runs.stream().flatMap(List::stream).toList();
    }
}
