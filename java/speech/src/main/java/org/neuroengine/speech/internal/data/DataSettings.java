package org.neuroengine.speech.internal.data;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.speech.internal.support.settings.Require;

/** A recipe's data section: how the trials are read and split. */
public record DataSettings(
        @Nullable Double rate,
        @Nullable String series,
        @Nullable String layout,
        List<String> subjects,
        String split,
        List<String> testBlocks,
        int trainBlocks,
        boolean otherTasks,
        boolean validation,
        String control) {
    public DataSettings {
        if (rate != null) {
            Require.within("rate", rate, 1e-3, Limits.RATE_HZ);
        }
        if (layout != null) {
            Require.oneOf("layout", layout, "time-by-channel", "channel-by-time");
        }
        subjects = Require.items(subjects);
        testBlocks = Require.items(testBlocks);
        Require.oneOf("split", split, "blocks", "words");
        Require.within("train_blocks", trainBlocks, 0, 1e6);
        Require.oneOf("control", control, "none", "shuffled-labels", "length-only");
    }

    public DataSet.Defaults defaults() {
        return new DataSet.Defaults(
                rate, new ReadOptions(requireNonNullElse(series, ""), requireNonNullElse(layout, "")));
    }
}
