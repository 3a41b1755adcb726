package org.neuroengine.speech.internal.model.ctc;

import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.support.settings.Require;

/** The sizes and targets of the CTC model. */
@JsonTypeName("ctc")
public record CtcSettings(
        double frameRate,
        int filters,
        int layers,
        int hidden,
        boolean bidirectional,
        double dropout,
        @Nullable String lexicon)
        implements ModelSettings {
    public CtcSettings {
        Require.within("frame_rate", frameRate, 0.01, 1e6);
        Require.within("filters", filters, 1, 8192);
        Require.within("layers", layers, 1, 32);
        Require.within("hidden", hidden, 1, 4096);
        Require.within("dropout", dropout, 0, 0.99);
    }

    @Override
    public List<String> fileKeys() {
        return List.of("lexicon");
    }
}
