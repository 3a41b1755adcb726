package org.neuroengine.speech.internal.recipe;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.speech.internal.Documents;
import org.neuroengine.speech.internal.Require;
import org.neuroengine.speech.internal.pipeline.PipelineSettings;

/** Everything that decides a run's result, apart from the data. {@code docs/recipes.md} describes each key. */
public record Recipe(Data data, PipelineSettings pipeline, ModelSettings model, Training training, Decoding decoding) {
    /** How the trials are read and split; {@code rate} is for files and tables that state none. */
    public record Data(@Nullable Double rate, List<String> testBlocks, String control) {
        public Data {
            if (rate != null) {
                Require.within("rate", rate, 1e-3, Limits.RATE_HZ);
            }
            testBlocks = Require.items(testBlocks);
            Require.oneOf("control", control, "none", "shuffled-labels");
        }
    }

    /** The optimiser and its schedule. */
    public record Training(
            int epochs, int batchSize, double learningRate, double averageDecay, double clipNorm, long seed) {
        public Training {
            Require.within("epochs", epochs, 1, 1e6);
            Require.within("batch_size", batchSize, 1, 1e6);
            Require.within("learning_rate", learningRate, 1e-12, 1e3);
            Require.within("average_decay", averageDecay, 0, 0.999999);
            Require.within("clip_norm", clipNorm, 0, 1e9);
        }
    }

    /** How text is searched for. */
    public record Decoding(int beamWidth, int maxWords) {
        public Decoding {
            Require.within("beam_width", beamWidth, 1, 1000);
            Require.within("max_words", maxWords, 1, 1000);
        }
    }

    /** With the values that a map of dotted keys gives, as YAML text. */
    public Recipe with(Map<String, String> changes) {
        ObjectNode tree = Documents.MAPPER.valueToTree(this);
        changes.forEach((key, value) -> Settings.set(tree, key, value));
        return Settings.bind(tree, Recipe.class, "setting");
    }

    /** The dotted keys whose values differ. */
    public List<String> differences(Recipe other) {
        Map<String, JsonNode> ours = Settings.leaves(Documents.MAPPER.valueToTree(this));
        Map<String, JsonNode> theirs = Settings.leaves(Documents.MAPPER.valueToTree(other));
        return ours.keySet().stream()
                .filter(key -> !Objects.equals(ours.get(key), theirs.get(key)))
                .toList();
    }

    public String toYaml() {
        return Settings.yaml(this);
    }
}
