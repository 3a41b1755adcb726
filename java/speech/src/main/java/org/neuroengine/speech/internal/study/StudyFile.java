package org.neuroengine.speech.internal.study;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.settings.Settings;

/** An experiment as it is written; {@code docs/studies.md} describes each key. */
public record StudyFile(
        @Nullable String title,
        List<String> data,
        @Nullable String recipe,
        @Nullable Map<String, JsonNode> set,
        @Nullable Map<String, JsonNode> pretraining,
        List<String> testBlocks,
        @Nullable Integer seeds,
        @Nullable Map<String, List<JsonNode>> sweep,
        @Nullable Map<String, @Nullable Condition> conditions,
        List<List<String>> compare,
        @Nullable String measure) {
    public static final List<String> BUILT_IN = List.of(
            "ablations", "training-blocks", "transfer", "context-vectors", "prediction-steps", "reconstruction");

    /** A run, and the runs that it starts from. {@code tune} is the number of tuning trials that choose its settings first. */
    public record Condition(
            @Nullable String recipe,
            @Nullable Map<String, JsonNode> set,
            @Nullable Condition from,
            @Nullable Condition features,
            @Nullable Integer tune) {
        static final Condition PLAIN = new Condition(null, null, null, null, null);
    }

    public StudyFile {
        if (conditions == null || conditions.isEmpty()) {
            throw new IllegalArgumentException("conditions must name at least one");
        }
        Require.within("seeds", requireNonNullElse(seeds, 1), 1, 10_000);
        testBlocks = Require.items(testBlocks);
        if (sweep != null
                && (sweep.size() != 1 || sweep.values().iterator().next().isEmpty())) {
            throw new IllegalArgumentException("sweep must give one setting a list of values");
        }
        for (List<String> pair : compare) {
            if (pair.size() != 2 || !conditions.keySet().containsAll(pair)) {
                throw new IllegalArgumentException("compare takes pairs of conditions, got " + pair);
            }
        }
    }

    List<String> names() {
        return List.copyOf(requireNonNull(conditions).keySet());
    }

    Condition condition(String name) {
        return requireNonNullElse(requireNonNull(conditions).get(name), Condition.PLAIN);
    }

    /** Empty if nothing is swept. */
    String sweptKey() {
        return sweep == null ? "" : sweep.keySet().iterator().next();
    }

    /** One empty value if nothing is swept. */
    List<String> sweptValues() {
        return sweep == null
                ? List.of("")
                : sweep.values().iterator().next().stream()
                        .map(JsonNode::asText)
                        .toList();
    }

    /** Those to compare: by default the first condition with each other. */
    List<List<String>> pairs() {
        List<String> names = names();
        return compare.isEmpty()
                ? names.stream()
                        .skip(1)
                        .map(other -> List.of(names.get(0), other))
                        .toList()
                : compare;
    }

    /** A file, or else a built-in study. */
    public static StudyFile load(String name) {
        if (Files.isRegularFile(Path.of(name))) {
            return Settings.bind(Settings.parse(TextFile.read(Path.of(name)), name), StudyFile.class, name);
        }
        if (!BUILT_IN.contains(name)) {
            throw new BadInputException(
                    "%s: there is no such file or built-in study. %s", name, Names.suggest(name, BUILT_IN));
        }
        return Settings.bind(
                Settings.parse(Documents.resource(StudyFile.class, name + ".yaml"), name), StudyFile.class, name);
    }
}
