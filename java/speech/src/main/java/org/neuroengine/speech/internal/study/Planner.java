package org.neuroengine.speech.internal.study;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.kinds.Kinds;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.work.Context;

/** Crosses a study's conditions with its held-out blocks and seeds. */
public final class Planner {
    private final StudyFile file;
    private final Overrides overrides;
    private final List<String> data;
    private final List<Trial> trials;

    /** What the command line changes: the study's recipe, settings, and the number of seeds. */
    public record Overrides(
            @Nullable String recipe,
            Map<String, String> settings,
            @Nullable Integer seeds) {}

    public Planner(StudyFile file, List<Path> data, Overrides overrides, Context context) {
        if (data.isEmpty()) {
            throw new BadInputException("The study names no data. Give DATA after its name.");
        }
        this.file = file;
        this.overrides = overrides;
        this.data = Task.absolute(data);
        trials = DataSet.read(data, recipe(StudyFile.Condition.PLAIN).data().defaults(), context);
    }

    /** A condition with another kind of model takes only those of the shared settings that it has. */
    private Recipe recipe(StudyFile.Condition condition) {
        Recipe recipe = Recipes.load(requireNonNullElse(
                condition.recipe(), requireNonNullElse(overrides.recipe(), requireNonNullElse(file.recipe(), "lstm"))));
        Map<String, String> shared = texts(file.set());
        shared.putAll(overrides.settings());
        if (condition.recipe() != null) {
            shared.keySet().removeIf(key -> !recipe.has(key));
        }
        return recipe.with(shared).with(texts(condition.set())).withAbsolutePaths();
    }

    private static Map<String, String> texts(@Nullable Map<String, JsonNode> values) {
        Map<String, String> texts = new LinkedHashMap<>();
        requireNonNullElse(values, Map.<String, JsonNode>of())
                .forEach((key, value) -> texts.put(key, String.valueOf(value)));
        return texts;
    }

    public Plan plan() {
        Map<String, StudyFile.@Nullable Condition> conditions = requireNonNull(file.conditions());
        Recipe shared = recipe(StudyFile.Condition.PLAIN);
        String swept =
                file.sweep() == null ? "" : file.sweep().keySet().iterator().next();
        List<String> values = file.sweep() == null
                ? List.of("")
                : requireNonNull(file.sweep().get(swept)).stream()
                        .map(JsonNode::asText)
                        .toList();
        List<Plan.Entry> entries = new ArrayList<>();
        for (String block : blocks(shared)) {
            for (int i = 0; i < requireNonNullElse(overrides.seeds(), requireNonNullElse(file.seeds(), 1)); i++) {
                long seed = shared.training().seed() + i;
                values.forEach(value -> conditions.forEach((name, given) -> {
                    StudyFile.Condition condition = requireNonNullElse(given, StudyFile.Condition.PLAIN);
                    Recipe recipe =
                            recipe(condition).with("data.test_blocks", block).with("training.seed", seed);
                    String id = name + (value.isEmpty() ? "" : "-" + value) + "-block" + block + "-seed" + seed;
                    entries.add(new Plan.Entry(
                            name,
                            value,
                            block,
                            seed,
                            new Task(
                                    folderName(id),
                                    data,
                                    Documents.MAPPER.valueToTree(swept.isEmpty() ? recipe : recipe.with(swept, value)),
                                    earlier(condition.from(), recipe),
                                    earlier(condition.features(), recipe),
                                    requireNonNullElse(condition.tune(), 0))));
                }));
            }
        }
        List<String> names = List.copyOf(conditions.keySet());
        List<List<String>> compare = file.compare().isEmpty()
                ? names.stream()
                        .skip(1)
                        .map(other -> List.of(names.get(0), other))
                        .toList()
                : file.compare();
        return new Plan(
                Plan.VERSION,
                requireNonNullElse(file.title(), "Study"),
                Task.fingerprint(trials),
                swept,
                requireNonNullElse(file.measure(), ""),
                compare,
                entries);
    }

    private static String folderName(String id) {
        return id.matches("[a-z0-9._-]+")
                ? id
                : id.replaceAll("[^\\w.-]", "_") + "-"
                        + new Digest().add(id).hex().substring(0, 6);
    }

    /** Those that are named, or else each labelled block of the last one's task. */
    private List<String> blocks(Recipe shared) {
        List<Trial> own = Split.ofSubjects(trials, shared.data().subjects());
        List<String> named = shared.data().testBlocks().isEmpty()
                ? file.testBlocks()
                : shared.data().testBlocks();
        if (!named.isEmpty()) {
            return Split.blocks(Split.select(own, named));
        }
        List<Trial> labelled =
                own.stream().filter(trial -> !trial.words().isEmpty()).toList();
        List<Trial> used = labelled.isEmpty() ? own : labelled;
        return Split.blocks(used.stream()
                .filter(trial -> trial.session()
                        .task()
                        .equals(used.get(used.size() - 1).session().task()))
                .toList());
    }

    /** An earlier run holds out the job's test block too, unless it cannot see that block anyway. Then all jobs share it. */
    private @Nullable JsonNode earlier(StudyFile.@Nullable Condition condition, Recipe job) {
        if (condition == null) {
            return null;
        }
        Recipe recipe = recipe(condition);
        List<Trial> seen = Split.ofSubjects(trials, recipe.data().subjects());
        Set<Source> labelled = seen.stream()
                .filter(trial -> !trial.words().isEmpty())
                .map(Trial::source)
                .collect(Collectors.toSet());
        boolean unlabelledOnly = Kinds.of(recipe).can(Capability.PRETRAINING)
                && seen.stream().anyMatch(trial -> !labelled.contains(trial.source()));
        boolean blind = unlabelledOnly
                || Collections.disjoint(
                        Trial.bySubject(seen).keySet(),
                        Trial.bySubject(Split.ofSubjects(trials, job.data().subjects()))
                                .keySet());
        return Documents.MAPPER.valueToTree(
                recipe.with("data.test_blocks", blind ? List.of() : job.data().testBlocks())
                        .with("data.train_blocks", 0));
    }
}
