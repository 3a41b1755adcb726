package org.neuroengine.speech.internal.recipe;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.data.DataSettings;
import org.neuroengine.speech.internal.pipeline.PipelineSettings;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.settings.Settings;

/** Everything that decides a run's result, apart from the data. {@code docs/recipes.md} describes each key. */
public record Recipe(
        DataSettings data,
        PipelineSettings pipeline,
        ModelSettings model,
        Training training,
        Augmentation augmentation,
        Transfer transfer,
        Decoding decoding) {
    private static final List<String> FILE_KEYS =
            List.of("pipeline.features", "transfer.from", "decoding.language_model", "decoding.vocoder");

    /** The optimiser and its schedule. */
    public record Training(
            int epochs,
            int updates,
            int batchSize,
            int batchDays,
            double learningRate,
            double epsilon,
            double weightDecay,
            boolean decayAll,
            double l2,
            int warmupUpdates,
            String schedule,
            int cosineUpdates,
            double rateFloor,
            double averageDecay,
            double clipNorm,
            boolean dayLayers,
            long seed) {
        /** The share of a run after which a stepped rate falls. */
        private static final double STEP_AT = 0.6;

        public Training {
            Require.within("epochs", epochs, 1, 1e6);
            Require.within("updates", updates, 0, 1e9);
            Require.within("batch_size", batchSize, 1, 1e6);
            Require.within("batch_days", batchDays, 0, 1e6);
            Require.within("epsilon", epsilon, 1e-12, 100);
            Require.within("l2", l2, 0, 100);
            Require.within("rate_floor", rateFloor, 0, 1);
            Require.within("learning_rate", learningRate, 1e-12, 1e3);
            Require.within("weight_decay", weightDecay, 0, 100);
            Require.within("warmup_updates", warmupUpdates, 0, 1e9);
            Require.oneOf("schedule", schedule, "constant", "cosine", "step");
            Require.within("cosine_updates", cosineUpdates, 0, 1e9);
            Require.within("average_decay", averageDecay, 0, 0.999999);
            Require.within("clip_norm", clipNorm, 0, 1e9);
        }

        /** The updates of a run whose epochs have so many. It ends with its epochs or its count of updates, whichever is first. */
        public long length(int batches) {
            long whole = (long) batches * epochs;
            return updates == 0 ? whole : Math.min(updates, whole);
        }

        /** For an update, counted from 0, of a phase that has {@code total}. */
        public double rateAt(long update, long total) {
            if (update < warmupUpdates) {
                return learningRate * (update + 1) / warmupUpdates;
            }
            double progress = (double) (update - warmupUpdates)
                    / Math.max(1, (cosineUpdates > 0 ? cosineUpdates : total) - warmupUpdates);
            return switch (schedule) {
                case "cosine" ->
                    learningRate
                            * (rateFloor + (1 - rateFloor) * (1 + StrictMath.cos(Math.PI * Math.min(1, progress))) / 2);
                case "step" -> learningRate * (update < STEP_AT * total ? 1 : rateFloor);
                default -> learningRate;
            };
        }
    }

    /** What is done to the features of each training example; 0 turns each off. */
    public record Augmentation(double whiteNoise, double offsetNoise, int timeMasks, double channelDropout) {
        public static final Augmentation NONE = new Augmentation(0, 0, 0, 0);

        public Augmentation {
            Require.within("white_noise", whiteNoise, 0, 100);
            Require.within("offset_noise", offsetNoise, 0, 100);
            Require.within("time_masks", timeMasks, 0, 100);
            Require.within("channel_dropout", channelDropout, 0, 0.99);
        }
    }

    /** A run to start from. Its two phases take the place of {@code training.epochs}. */
    public record Transfer(@Nullable String from, int inputEpochs, int wholeEpochs) {
        public Transfer {
            Require.within("input_epochs", inputEpochs, 0, 1e6);
            Require.within("whole_epochs", wholeEpochs, inputEpochs == 0 ? 1 : 0, 1e6);
        }
    }

    /** How outputs are made of a trained model's predictions. */
    public record Decoding(
            int beamWidth,
            boolean mergeStates,
            int maxWords,
            @Nullable String languageModel,
            double lmWeight,
            double wordBonus,
            double blankPenalty,
            int best,
            double pauseSeconds,
            @Nullable String vocoder) {
        public Decoding {
            Require.within("beam_width", beamWidth, 1, 10_000);
            Require.within("max_words", maxWords, 1, 1000);
            Require.within("lm_weight", lmWeight, 0, 100);
            Require.within("word_bonus", wordBonus, -100, 100);
            Require.within("blank_penalty", blankPenalty, -100, 100);
            Require.within("best", best, 1, 1000);
            Require.within("pause_seconds", pauseSeconds, 0.1, 1e6);
        }

        public Decoding withBest(int count) {
            return new Decoding(
                    beamWidth,
                    mergeStates,
                    maxWords,
                    languageModel,
                    lmWeight,
                    wordBonus,
                    blankPenalty,
                    count,
                    pauseSeconds,
                    vocoder);
        }
    }

    /** With the values that a map of dotted keys gives, as YAML text. */
    public Recipe with(Map<String, String> changes) {
        ObjectNode tree = Documents.MAPPER.valueToTree(this);
        changes.forEach((key, value) -> Settings.set(tree, key, value));
        return Settings.bind(tree, Recipe.class, model.getClass(), "setting");
    }

    /** Whether a key, with or without its section, names a setting. */
    public boolean has(String key) {
        return values().keySet().stream().anyMatch(name -> Settings.names(key, name));
    }

    /** With one value, taken as it is. */
    public Recipe with(String key, Object value) {
        return with(Map.of(key, Documents.json(value)));
    }

    /** The files and runs that it names, by dotted key. */
    public Map<String, Path> files() {
        List<String> keys = new ArrayList<>(FILE_KEYS);
        model.fileKeys().forEach(key -> keys.add("model." + key));
        Map<String, Path> files = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> setting : values().entrySet()) {
            if (keys.contains(setting.getKey()) && setting.getValue().isTextual()) {
                files.put(setting.getKey(), Path.of(setting.getValue().asText()));
            }
        }
        return files;
    }

    public Recipe withAbsolutePaths() {
        Map<String, String> paths = new HashMap<>();
        files().forEach((key, file) ->
                paths.put(key, Documents.json(file.toAbsolutePath().normalize().toString())));
        return with(paths);
    }

    /** By dotted key. */
    public Map<String, JsonNode> values() {
        return Settings.leaves(Documents.MAPPER.valueToTree(this));
    }

    /** What carries over to another participant: all but what describes the data. */
    public Recipe forOtherData() {
        ObjectNode tree = Documents.MAPPER.valueToTree(this);
        ObjectNode defaults = defaults();
        tree.set("data", defaults.get("data"));
        Stream.of("channels", "exclude", "keep", "grid", "mains")
                .forEach(key -> ((ObjectNode) tree.get("pipeline"))
                        .set(key, defaults.path("pipeline").get(key)));
        return Settings.bind(tree, Recipe.class, model.getClass(), "setting");
    }

    /** The dotted keys whose values differ. */
    public List<String> differences(Recipe other) {
        Map<String, JsonNode> ours = values();
        Map<String, JsonNode> theirs = other.values();
        return ours.keySet().stream()
                .filter(key -> !Objects.equals(ours.get(key), theirs.get(key)))
                .toList();
    }

    /** What every recipe starts from. It has no model section. */
    public static ObjectNode defaults() {
        return Settings.parse(Documents.resource(Recipe.class, "defaults.yaml"), "defaults");
    }

    public String toYaml() {
        return Settings.yaml(this);
    }
}
