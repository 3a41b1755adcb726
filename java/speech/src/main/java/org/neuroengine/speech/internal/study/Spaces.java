package org.neuroengine.speech.internal.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Settings;

/** Reads the settings that a search may choose among, by their keys. */
final class Spaces {
    private static final String BUILT_IN = "spaces.yaml";

    private Spaces() {}

    static Map<String, Dimension> read(Path file) {
        return bind(Settings.parse(TextFile.read(file), file.toString()), file.toString());
    }

    /** The built-in spaces of these names together. A name that has none adds nothing. */
    static Map<String, Dimension> usual(List<String> names) {
        ObjectNode spaces = Settings.parse(Documents.resource(Spaces.class, BUILT_IN), BUILT_IN);
        Map<String, Dimension> space = new LinkedHashMap<>();
        for (String name : names) {
            space.putAll(bind(spaces.path(name), BUILT_IN));
        }
        return space;
    }

    private static Map<String, Dimension> bind(JsonNode tree, String source) {
        Map<String, Dimension> space = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : tree.properties()) {
            JsonNode value = entry.getValue();
            JsonNode fields =
                    value.isArray() ? Documents.MAPPER.createObjectNode().set("choices", value) : value;
            space.put(entry.getKey(), Settings.bind(fields, Dimension.class, source + ", " + entry.getKey()));
        }
        return space;
    }

    /** The keys of a space that are among some others. Either may lack its section. */
    static List<String> named(Map<String, Dimension> space, Set<String> others) {
        List<String> keys = new ArrayList<>();
        for (String key : space.keySet()) {
            if (others.stream().anyMatch(other -> Settings.names(other, key) || Settings.names(key, other))) {
                keys.add(key);
            }
        }
        return keys;
    }
}
