package org.neuroengine.speech.internal.support.settings;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.InvalidTypeIdException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * Settings files as trees, and from there to records. Values stay text until their key says what they are, so a channel
 * named NO or 007 keeps its name.
 */
public final class Settings {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final int MAX_DEPTH = 8;

    private static final ClassValue<ObjectMapper> WITH_SECTION = new ClassValue<>() {
        @Override
        protected ObjectMapper computeValue(Class<?> section) {
            ObjectMapper mapper = Documents.MAPPER.copy();
            mapper.registerSubtypes(section);
            return mapper;
        }
    };

    private Settings() {}

    public static ObjectNode parse(String text, String source) {
        if (value(text, source) instanceof ObjectNode tree && !tree.isEmpty()) {
            return tree;
        }
        throw new BadInputException("%s: it holds no settings. They are lines of \"key: value\".", source);
    }

    private static JsonNode value(String text, String source) {
        try {
            // YAML forbids tabs in indentation, where editors put them. One is as wide as the file's least indent.
            int indent = text.lines()
                    .filter(line -> line.matches(" +[^\\s#].*"))
                    .mapToInt(line -> line.length() - line.stripLeading().length())
                    .min()
                    .orElse(4);
            String spaced = String.join(
                    "\n", text.replace("\t", " ".repeat(indent)).lines().toList());
            return onlyDocument(spaced.replace('\u00a0', ' '), source);
        } catch (MarkedYAMLException e) {
            throw new BadInputException(
                    "%s, line %d: this is not YAML: %s.%s",
                    source, e.getProblemMark().getLine() + 1, e.getProblem(), mend(e));
        } catch (YAMLException e) {
            throw new BadInputException("%s: this is not YAML: %s.", source, String.valueOf(e.getMessage()));
        }
    }

    /** People also close a file with the three dashes that open a further document. */
    private static JsonNode onlyDocument(String text, String source) {
        JsonNode only = NODES.nullNode();
        for (Node document : new Yaml().composeAll(new StringReader(text))) {
            JsonNode tree = tree(document, source, 0);
            if (!tree.isNull() && !only.isNull()) {
                throw new BadInputException(
                        "%s, line %d: a second document starts here. Remove the --- before it.",
                        source, document.getStartMark().getLine() + 1);
            }
            only = tree.isNull() ? only : tree;
        }
        return only;
    }

    /** For the usual slips in a path or a pattern. */
    private static String mend(MarkedYAMLException e) {
        String fault = e.getContext() + " " + e.getProblem();
        if (fault.contains("alias")) {
            return " Put quotes around a value that starts with *.";
        }
        return fault.contains("escape") ? " Put a value with backslashes in single quotes." : "";
    }

    private static JsonNode tree(@Nullable Node node, String source, int depth) {
        if (depth > MAX_DEPTH) {
            throw new BadInputException("%s: its settings are nested too deeply.", source);
        }
        if (node instanceof MappingNode mapping) {
            ObjectNode object = NODES.objectNode();
            for (NodeTuple entry : mapping.getValue()) {
                String key = tree(entry.getKeyNode(), source, depth + 1).asText();
                if (object.replace(key, tree(entry.getValueNode(), source, depth + 1)) != null) {
                    throw new BadInputException(
                            "%s, line %d: %s is given twice.",
                            source, entry.getKeyNode().getStartMark().getLine() + 1, key);
                }
            }
            return withInherited(object);
        }
        if (node instanceof SequenceNode list) {
            return NODES.arrayNode()
                    .addAll(list.getValue().stream()
                            .map(item -> tree(item, source, depth + 1))
                            .toList());
        }
        return node instanceof ScalarNode scalar && !scalar.getTag().equals(Tag.NULL)
                ? NODES.textNode(scalar.getValue())
                : NODES.nullNode();
    }

    /** YAML's {@code <<} brings in the keys of one or more other sections, where this one lacks them. */
    private static ObjectNode withInherited(ObjectNode section) {
        JsonNode inherited = section.path("<<");
        for (JsonNode other : inherited.isObject() ? List.of(inherited) : inherited) {
            section.remove("<<");
            other.properties().forEach(entry -> section.putIfAbsent(entry.getKey(), entry.getValue()));
        }
        return section;
    }

    /** Sections merge key by key; anything else is replaced. */
    public static void merge(ObjectNode tree, ObjectNode changes) {
        for (Map.Entry<String, JsonNode> change : changes.properties()) {
            JsonNode old = tree.path(change.getKey());
            if (old instanceof ObjectNode section && change.getValue() instanceof ObjectNode values) {
                merge(section, values);
            } else if (!old.isObject() || !change.getValue().isNull()) {
                tree.set(change.getKey(), change.getValue());
            }
        }
    }

    /** Whether a key, with or without its section, names a setting. */
    public static boolean names(String key, String setting) {
        return setting.equals(key) || setting.endsWith("." + key);
    }

    /** A key may leave out its section where only one section has it. */
    public static void set(ObjectNode tree, String key, String value) {
        Set<String> known = leaves(tree).keySet();
        List<String> matches = known.stream().filter(name -> names(key, name)).toList();
        if (matches.size() != 1) {
            Collection<String> near = key.contains(".")
                    ? known
                    : known.stream()
                            .map(name -> name.substring(name.indexOf('.') + 1))
                            .toList();
            throw new BadInputException(
                    "%s: there is no such setting. %s", key, Names.suggest(key, matches.isEmpty() ? near : matches));
        }
        String[] path = matches.get(0).split("\\.", 2);
        ((ObjectNode) tree.get(path[0])).set(path[1], value(value, key));
    }

    /** By section.key. */
    public static Map<String, JsonNode> leaves(JsonNode tree) {
        Map<String, JsonNode> leaves = new LinkedHashMap<>();
        tree.properties()
                .forEach(section -> section.getValue()
                        .properties()
                        .forEach(leaf -> leaves.put(section.getKey() + "." + leaf.getKey(), leaf.getValue())));
        return leaves;
    }

    public static <T> T bind(JsonNode tree, Class<T> type, String source) {
        return bind(Documents.MAPPER, tree, type, source);
    }

    /** For a type with a section that is declared as an interface, and is here a {@code section}. */
    public static <T> T bind(JsonNode tree, Class<T> type, Class<?> section, String source) {
        return bind(WITH_SECTION.get(section), tree, type, source);
    }

    private static <T> T bind(ObjectMapper mapper, JsonNode tree, Class<T> type, String source) {
        try {
            return mapper.treeToValue(tree, type);
        } catch (JsonMappingException e) {
            throw new BadInputException("%s: %s", source, explain(e, tree));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String explain(JsonMappingException e, JsonNode tree) {
        List<String> path = e.getPath().stream()
                .map(step -> Objects.toString(step.getFieldName(), "" + step.getIndex()))
                .toList();
        String key = String.join(".", path);
        if (e instanceof UnrecognizedPropertyException unknown) {
            List<String> known =
                    unknown.getKnownPropertyIds().stream().map(String::valueOf).toList();
            return "there is no setting " + key + ". " + Names.suggest(unknown.getPropertyName(), known);
        }
        if (e instanceof InvalidTypeIdException kind) {
            return key + " cannot be of kind " + Objects.toString(kind.getTypeId(), "?") + ". " + otherKind(kind);
        }
        if (e instanceof MismatchedInputException mismatch && mismatch.getTargetType() != null) {
            JsonNode value = tree.at("/" + String.join("/", path));
            return key + " must be " + kindOf(mismatch.getTargetType()) + ", got "
                    + (value.isMissingNode() ? "nothing" : value) + ".";
        }
        return e.getCause() instanceof IllegalArgumentException rule
                ? (key.isEmpty() ? "" : key + ".") + rule.getMessage() + "."
                : key + " is missing or has a value that does not fit.";
    }

    private static String otherKind(InvalidTypeIdException e) {
        JsonSubTypes known = e.getBaseType().getRawClass().getAnnotation(JsonSubTypes.class);
        if (known == null) {
            return "Start from a recipe of the kind that you want.";
        }
        List<String> names =
                Stream.of(known.value()).map(JsonSubTypes.Type::name).toList();
        return Names.suggest(Objects.toString(e.getTypeId(), "?"), names);
    }

    private static String kindOf(Class<?> type) {
        return switch (type.getSimpleName().toLowerCase(Locale.ROOT)) {
            case "int", "integer", "long" -> "a whole number";
            case "double" -> "a number with a decimal point";
            case "boolean" -> "true or false";
            case "string" -> "one value";
            default -> Collection.class.isAssignableFrom(type) ? "a list" : "a section of keys";
        };
    }

    public static String yaml(Object settings) {
        DumperOptions options = new DumperOptions();
        options.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
        return new Yaml(options).dump(Documents.MAPPER.convertValue(settings, Map.class));
    }
}
