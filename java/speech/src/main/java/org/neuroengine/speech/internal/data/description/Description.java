package org.neuroengine.speech.internal.data.description;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.settings.Settings;

/** Which files make a data set, and where its trials are in them. {@code docs/descriptions.md} has each key. What is not given is empty. */
public record Description(
        String title,
        String note,
        String folder,
        List<String> recognise,
        List<Files> files,
        Map<String, String> choose,
        List<String> signal,
        String layout,
        @Nullable Double rate,
        String text,
        String subject,
        String day,
        String block,
        String task,
        Filter only,
        Filter rest,
        List<String> window,
        String audio,
        String phonemes,
        @Nullable Shared shared,
        @Nullable Targets targets,
        @Nullable TestList testList,
        JsonNode pipeline) {
    /** Of recordings that nobody has described. */
    public static final Description PLAIN = Settings.bind(Documents.MAPPER.createObjectNode(), Description.class, "");

    private static final int VERSION = 1;
    private static final int MAX_PATTERNS = 1000;

    /** {@code beside} names a JSON file or a table with further columns for the trials of each. */
    public record Files(String path, String part, String beside) {
        public Files {
            if (given(path).isEmpty()) {
                throw new IllegalArgumentException("path must say where the files are, as in train/<day>.mat");
            }
            part = given(part);
            beside = given(beside);
            if (Part.named(part).isEmpty()) {
                throw new IllegalArgumentException("part must be train, test or unlabelled, got " + part);
            }
            PathPattern.check("path", path);
            PathPattern.check("beside", beside);
        }
    }

    /** A transcript and a WAV file that serve every recording. Their clock is 0 at {@code offset} seconds after the event {@code startsAt}. */
    public record Shared(
            String transcript,
            String start,
            String end,
            String audio,
            String startsAt,
            @Nullable Double offset) {
        public Shared {
            transcript = given(transcript);
            start = given(start);
            end = given(end);
            audio = given(audio);
            startsAt = given(startsAt);
            Require.within("offset", requireNonNullElse(offset, 0.0), -1e9, 1e9);
            if (transcript.isEmpty() && audio.isEmpty()) {
                throw new IllegalArgumentException("transcript or audio must name a file");
            }
            if (start.isEmpty() && !end.isEmpty()) {
                throw new IllegalArgumentException("start must be given with end");
            }
        }
    }

    /** A column with each trial's phonemes: as they are spelt, or as numbers that count the {@code symbols} from 1. */
    public record Targets(String column, List<String> symbols) {
        public Targets {
            if (given(column).isEmpty()) {
                throw new IllegalArgumentException("column must name what holds the phonemes");
            }
        }
    }

    /** A JSON file whose list {@code test} names the test trials by the values of some columns. */
    public record TestList(String file, List<String> columns, Filter only) {
        public TestList {
            if (given(file).isEmpty() || columns.isEmpty()) {
                throw new IllegalArgumentException("file and columns must both be given");
            }
            only = requireNonNullElse(only, Filter.EMPTY);
        }
    }

    public Description {
        title = given(title);
        note = given(note);
        folder = given(folder);
        layout = given(layout);
        text = given(text);
        subject = given(subject);
        day = given(day);
        block = given(block);
        task = given(task);
        audio = given(audio);
        phonemes = given(phonemes);
        choose = requireNonNullElse(choose, Map.of());
        only = requireNonNullElse(only, Filter.EMPTY);
        rest = requireNonNullElse(rest, Filter.EMPTY);
        pipeline = requireNonNullElse(pipeline, MissingNode.getInstance());
        Require.within("rate", requireNonNullElse(rate, 1.0), 1e-3, Limits.RATE_HZ);
        Require.within("the number of files and recognise", files.size() + recognise.size(), 0, MAX_PATTERNS);
        recognise.forEach(pattern -> PathPattern.check("recognise", pattern));
        PathPattern.check("audio", audio);
        PathPattern.check("phonemes", phonemes);
        Window.of(window);
        if (!ReadOptions.isLayout(layout)) {
            throw new IllegalArgumentException("layout must be " + ReadOptions.LAYOUTS + ", got " + layout);
        }
        if (pipeline.isArray() || choose.values().stream().anyMatch(value -> value == null)) {
            throw new IllegalArgumentException("pipeline must be a name or a section, and each of choose a value");
        }
    }

    private static String given(@Nullable String text) {
        return text == null ? "" : text.strip();
    }

    public static Description parse(String yaml, String source) {
        ObjectNode tree = Settings.parse(yaml, source);
        String version = Optional.ofNullable(tree.remove("format_version"))
                .map(JsonNode::asText)
                .orElse("1");
        if (!version.matches(VERSION + "(\\.0*)?")) {
            throw new BadInputException(
                    "%s: its format_version is %s, and this release reads %d. Use a newer neuroengine.",
                    source, version, VERSION);
        }
        JsonNode files = tree.path("files");
        ArrayNode rules = tree.arrayNode();
        for (JsonNode rule : files.isArray() ? files : List.of(files)) {
            if (!rule.isMissingNode() && !rule.isNull()) {
                rules.add(rule.isTextual() ? tree.objectNode().set("path", rule) : rule);
            }
        }
        if (rules.isEmpty()) {
            throw new BadInputException(
                    "%s: a data set description needs the key files, as in \"files: sub-*/*.edf\". A recipe goes after --recipe.",
                    source);
        }
        return Settings.bind(tree.set("files", rules), Description.class, source);
    }

    /** As --series would have it. */
    public String series() {
        return String.join("+", signal);
    }

    /** Whether it says more of its files than their rate: which arrays to read, or which axis counts trials. */
    public boolean picksArrays() {
        return !signal.isEmpty() || layout.contains("trial");
    }

    /** The settings of a recipe that its pipeline stands for: dotted keys, and their values as YAML. */
    public Map<String, String> pipelineSettings() {
        Map<String, String> settings = new LinkedHashMap<>();
        if (pipeline.isTextual() || pipeline.has("name")) {
            settings.put("pipeline.name", (pipeline.isTextual() ? pipeline : pipeline.path("name")).toString());
            settings.put("pipeline.steps", "[]");
        }
        for (Map.Entry<String, JsonNode> setting : pipeline.properties()) {
            settings.put("pipeline." + setting.getKey(), setting.getValue().toString());
        }
        return settings;
    }
}
