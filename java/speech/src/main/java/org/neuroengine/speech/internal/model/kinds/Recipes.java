package org.neuroengine.speech.internal.model.kinds;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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

    /** Reads YAML or JSON. Keys that a stored recipe is too old to have take their base's values. */
    public static Recipe parse(String text, String source) {
        ObjectNode own = Settings.parse(text, source);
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
