package org.neuroengine.speech.internal.study;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.data.description.Part;
import org.neuroengine.speech.internal.model.kinds.Kinds;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.DataPipeline;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.work.Context;

/** Crosses a study's conditions with its held-out blocks and seeds. */
public final class Planner {
    private final StudyFile file;
    private final Overrides overrides;
    private final List<String> data;
    private final List<Trial> trials;
    private final Context context;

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
        this.context = context;
        this.overrides = overrides;
        this.data = Task.absolute(data);
        trials = DataSet.read(data, recipe(StudyFile.Condition.PLAIN).data().defaults(), context);
    }

    private Recipe recipe(StudyFile.Condition condition) {
        return recipe(condition, Map.of());
    }

    /** A condition with another kind of model takes only those of the shared settings that it has. */
    private Recipe recipe(StudyFile.Condition condition, Map<String, String> alsoShared) {
        String name = requireNonNullElse(
                condition.recipe(), requireNonNullElse(overrides.recipe(), requireNonNullElse(file.recipe(), "lstm")));
        Recipe recipe = Recipes.load(name);
        Map<String, String> shared = texts(file.set());
        shared.putAll(alsoShared);
        shared.putAll(overrides.settings());
        if (condition.recipe() != null) {
            shared.keySet().removeIf(key -> !recipe.has(key));
        }
        Map<String, String> own = texts(condition.set());
        shared.keySet().removeAll(own.keySet()); // so that the condition's come last
        shared.putAll(own);
        List<Path> paths = data.stream().map(Path::of).toList();
        return DataPipeline.load(name, paths, shared, notice -> context.notice("%s", notice))
                .withAbsolutePaths();
    }

    private static Map<String, String> texts(@Nullable Map<String, JsonNode> values) {
        Map<String, String> texts = new LinkedHashMap<>();
        requireNonNullElse(values, Map.<String, JsonNode>of())
                .forEach((key, value) -> texts.put(key, String.valueOf(value)));
        return texts;
    }

    public Plan plan() {
        Recipe shared = recipe(StudyFile.Condition.PLAIN);
        int seeds = requireNonNullElse(overrides.seeds(), requireNonNullElse(file.seeds(), 1));
        List<Plan.Entry> entries = new ArrayList<>();
        for (String block : blocks(shared)) {
            for (int i = 0; i < seeds; i++) {
                for (String value : file.sweptValues()) {
                    for (String name : file.names()) {
                        entries.add(entry(name, value, block, shared.training().seed() + i));
                    }
                }
            }
        }
        List<Plan.Entry> round =
                entries.subList(0, file.sweptValues().size() * file.names().size());
        List<Recipe> recipes = new ArrayList<>();
        round.forEach(entry -> recipes.addAll(entry.task().recipes()));
        return new Plan(
                Plan.VERSION,
                requireNonNullElse(file.title(), "Study"),
                Inputs.outline(trials),
                Inputs.of(trials, recipes, context),
                file.sweptKey(),
                requireNonNullElse(file.measure(), fairMeasure(round)),
                file.pairs(),
                entries);
    }

    private Plan.Entry entry(String name, String value, String block, long seed) {
        StudyFile.Condition condition = file.condition(name);
        Recipe recipe = recipe(condition).with("data.test_blocks", block).with("training.seed", seed);
        Recipe swept = file.sweptKey().isEmpty()
                ? recipe
                : recipe.with(file.sweptKey(), value).withAbsolutePaths();
        String id = name + (value.isEmpty() ? "" : "-" + value) + "-block" + block + "-seed" + seed;
        Task task = new Task(
                folderName(id),
                data,
                Documents.MAPPER.valueToTree(swept),
                earlier(condition.from(), recipe),
                earlier(condition.features(), recipe),
                requireNonNullElse(condition.tune(), 0));
        return new Plan.Entry(name, value, block, seed, task);
    }

    /** Empty, for the model's main measure, unless that is taken on a target which the jobs do not share. */
    private static String fairMeasure(List<Plan.Entry> entries) {
        Recipe first = entries.get(0).task().recipes().get(0);
        for (Plan.Entry entry : entries) {
            Task task = entry.task();
            List<String> changed = task.recipes().get(0).differences(first);
            boolean ownTarget = task.tune() > 0 || task.features() != null;
            if (ownTarget || !Collections.disjoint(changed, first.model().targetKeys())) {
                return first.model().commonMeasure();
            }
        }
        return "";
    }

    private static String folderName(String id) {
        return id.matches("[a-z0-9._-]+")
                ? id
                : id.replaceAll("[^\\w.-]", "_") + "-"
                        + new Digest().add(id).hex().substring(0, 6);
    }

    /** Those that are named; else the published test part, as one; else each labelled block of the last one's task. */
    private List<String> blocks(Recipe shared) {
        List<Trial> own = Split.ofSubjects(trials, shared.data().subjects());
        List<String> named = shared.data().testBlocks().isEmpty()
                ? file.testBlocks()
                : shared.data().testBlocks();
        List<Trial> published = Split.ofPart(own, Part.TEST);
        if (!published.isEmpty() && (named.isEmpty() || named.equals(List.of(Part.TEST.label())))) {
            return List.of(Part.TEST.label());
        }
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
        Recipe recipe = recipe(condition, texts(file.pretraining()));
        List<Trial> seen = Split.ofSubjects(trials, recipe.data().subjects());
        List<Trial> tested = Split.ofSubjects(trials, job.data().subjects());
        boolean blind = Kinds.of(recipe).avoidsTranscripts(seen)
                || Collections.disjoint(
                        Trial.bySubject(seen).keySet(), Trial.bySubject(tested).keySet());
        List<String> heldOut = blind ? List.of() : job.data().testBlocks();
        return Documents.MAPPER.valueToTree(
                recipe.with("data.test_blocks", heldOut).with("data.train_blocks", 0));
    }
}
