package org.neuroengine.cli.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.support.settings.Documents;
import picocli.CommandLine.Option;

/** The flags that change a recipe. Each but {@code --set} is short for one key. */
final class RecipeOptions {
    private final Map<String, String> changes = new LinkedHashMap<>();

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Changes a setting of the recipe, as in model.hidden=128.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Option(
            names = "--pipeline",
            paramLabel = "NAME",
            description =
                    "makin, yuan, berezutskaya, causal or emg; none, blocks, log-blocks or as-is for ready-made features.")
    void pipeline(String name) {
        quoted("pipeline.name", name);
        changes.put("pipeline.steps", "[]");
    }

    @Option(
            names = "--channels",
            paramLabel = "A,B",
            description = "The channels to use, by name or position, as in 1-64.")
    void channels(String names) {
        quoted("pipeline.channels", names);
    }

    @Option(
            names = "--grid",
            paramLabel = "ROWSxCOLUMNS",
            description = "The electrodes' layout, numbered row by row, for bipolar pairs.")
    void grid(String size) {
        quoted("pipeline.grid", size);
    }

    @Option(names = "--rate", paramLabel = "HZ", description = "The sampling rate of recordings that state none.")
    void rate(String hz) {
        quoted("data.rate", hz);
    }

    @Option(
            names = "--series",
            paramLabel = "NAME",
            description = "The series or array to read, in a file that has several.")
    void series(String name) {
        quoted("data.series", name);
    }

    @Option(names = "--layout", paramLabel = "NAME", description = DataOptions.LAYOUT)
    void layout(String name) {
        quoted("data.layout", name);
    }

    @Option(names = "--label-column", paramLabel = "NAME", description = DataOptions.LABEL_COLUMN)
    void labelColumn(String name) {
        quoted("data.label_column", name);
    }

    @Option(names = "--tier", paramLabel = "NAME", description = DataOptions.TIER)
    void tier(String name) {
        quoted("data.tier", name);
    }

    @Option(names = "--microphone", paramLabel = "NAME", description = DataOptions.MICROPHONE)
    void microphone(String name) {
        quoted("data.microphone", name);
    }

    @Option(names = "--task", paramLabel = "NAME", description = DataOptions.TASK)
    void task(String name) {
        quoted("data.task", name);
    }

    @Option(names = "--acquisition", paramLabel = "NAME", description = DataOptions.ACQUISITION)
    void acquisition(String name) {
        quoted("data.acquisition", name);
    }

    @Option(names = "--window", paramLabel = "START,END", description = DataOptions.WINDOW)
    void window(String seconds) {
        quoted("data.window", seconds);
    }

    @Option(
            names = "--test-blocks",
            paramLabel = "5,6",
            description = "The blocks to hold out; by default the published test part, or the last.")
    void testBlocks(String blocks) {
        quoted("data.test_blocks", blocks);
    }

    @Option(
            names = "--epochs",
            paramLabel = "N",
            description = "Passes over the training trials; in transfer, after the new input layer's.")
    void epochs(String count) {
        quoted("training.epochs", count);
        quoted("transfer.whole_epochs", count);
    }

    @Option(names = "--seed", paramLabel = "N", description = "Decides the first weights, the shuffles and dropout.")
    void seed(String seed) {
        quoted("training.seed", seed);
    }

    private void quoted(String key, @Nullable String value) {
        if (value != null) {
            changes.put(key, Documents.json(value));
        }
    }

    /** Keys, and their values as YAML. */
    Map<String, String> changes() {
        Map<String, String> all = new LinkedHashMap<>(changes);
        all.putAll(settings);
        return all;
    }
}
