package org.neuroengine.speech.internal.model.kinds;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.settings.Settings;

/** Finds recipes by name or in files. A file need only give what differs from its {@code base}. */
public final class Recipes {
    public static final List<String> BUILT_IN =
            Kinds.ALL.stream().flatMap(kind -> kind.recipes().stream()).toList();

    /** The base of a file that names neither a base nor a kind of model. */
    private static final String USUAL = "lstm";

    private Recipes() {}

    /** A built-in recipe with its comments. */
    public static String text(String name) {
        if (!BUILT_IN.contains(name)) {
            throw new BadInputException("%s: there is no such recipe or file. %s", name, Names.suggest(name, BUILT_IN));
        }
        return Documents.resource(Recipe.class, name + ".yaml");
    }

    public static Recipe load(String nameOrFile) {
        boolean file = !BUILT_IN.contains(nameOrFile) && Files.exists(Path.of(nameOrFile));
        return parse(file ? TextFile.read(Path.of(nameOrFile)) : text(nameOrFile), nameOrFile);
    }

    /** Reads YAML or JSON. Keys that it leaves out take their base's values. */
    public static Recipe parse(String text, String source) {
        return bind(Settings.parse(text, source), source);
    }

    /** Reads a recipe that a run, a model or a study keeps. Keys that it is too old to have keep its behaviour. */
    public static Recipe stored(String text, String source) {
        ObjectNode own = Settings.parse(text, source);
        ObjectNode byKind = Settings.parse(Documents.resource(Recipe.class, "stored.yaml"), "stored");
        ObjectNode tree = byKind.withObjectProperty(own.at("/model/kind").asText());
        boolean rawYuan = own.at("/pipeline/name").asText().equals("yuan")
                && own.at("/pipeline/feature_rate").asDouble(-1) == 0;
        if (rawYuan) { // before there was a key for it, this alone was scaled by the training trials
            tree.withObjectProperty("pipeline").put("z_score", "training");
        }
        Settings.merge(tree, own);
        return bind(tree, source);
    }

    /** What is asked for, with the values that it must keep from an earlier run that it resumes or starts from. */
    public static Recipe continuing(Recipe asked, Recipe earlier) {
        Map<String, String> kept = new HashMap<>();
        for (String key : asked.model().keptFrom(earlier.model())) {
            kept.put(key, String.valueOf(earlier.values().get(key)));
        }
        return asked.with(kept);
    }

    private static Recipe bind(ObjectNode own, String source) {
        String base = own.has("base") ? own.remove("base").asText() : baseOf(own, source);
        if (!BUILT_IN.contains(base)) {
            throw new BadInputException(
                    "%s: its base %s is no built-in recipe. %s", source, base, Names.suggest(base, BUILT_IN));
        }
        ObjectNode tree = builtIn(base);
        String baseKind = tree.at("/model/kind").asText();
        Settings.merge(tree, own);
        ModelKind kind = Kinds.named(tree.at("/model/kind").asText(baseKind), source);
        return Settings.bind(tree, Recipe.class, kind.settings(), source);
    }

    private static String baseOf(ObjectNode own, String source) {
        JsonNode kind = own.path("model").path("kind");
        return kind.isTextual() ? Kinds.named(kind.asText(), source).baseRecipe() : USUAL;
    }

    private static ObjectNode builtIn(String name) {
        ObjectNode own = Settings.parse(text(name), name);
        ObjectNode tree = own.has("base") ? builtIn(own.remove("base").asText()) : Recipe.defaults();
        Settings.merge(tree, own);
        return tree;
    }
}
