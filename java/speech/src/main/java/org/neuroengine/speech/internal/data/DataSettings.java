package org.neuroengine.speech.internal.data;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.speech.internal.data.description.Window;
import org.neuroengine.speech.internal.support.settings.Require;

/** A recipe's data section: how the trials are read and split. */
public record DataSettings(
        @Nullable Double rate,
        @Nullable String series,
        @Nullable String layout,
        @Nullable String labelColumn,
        @Nullable String tier,
        @Nullable String microphone,
        @Nullable String task,
        @Nullable String acquisition,
        List<String> window,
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
        if (layout != null && !ReadOptions.isLayout(layout)) {
            throw new IllegalArgumentException("layout must be " + ReadOptions.LAYOUTS + ", got " + layout);
        }
        window = Require.items(window);
        Window.of(window);
        subjects = Require.items(subjects);
        testBlocks = Require.items(testBlocks);
        Require.oneOf("split", split, "blocks", "words");
        Require.within("train_blocks", trainBlocks, 0, 1e6);
        Require.oneOf("control", control, "none", "shuffled-labels", "length-only");
    }

    public DataSet.Defaults defaults() {
        ReadOptions options = new ReadOptions(given(series), given(layout), given(labelColumn), given(tier))
                .withMicrophone(given(microphone));
        return new DataSet.Defaults(rate, false, options, new DataSet.Choices(given(task), given(acquisition), window));
    }

    private static String given(@Nullable String value) {
        return requireNonNullElse(value, "");
    }
}
