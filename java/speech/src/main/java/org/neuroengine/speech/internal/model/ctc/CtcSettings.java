package org.neuroengine.speech.internal.model.ctc;

import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.support.settings.Require;

/** The CTC model from its input to its loss. The recipe {@code ctc} describes each key. */
@JsonTypeName("ctc")
public record CtcSettings(
        double frameRate,
        double smoothingSeconds,
        boolean softsign,
        double patchSeconds,
        int filters,
        boolean patchNorm,
        double inputDropout,
        int convolutions,
        String encoder,
        int layers,
        int hidden,
        boolean bidirectional,
        double dropout,
        boolean lastDropout,
        boolean orthogonal,
        boolean learnedState,
        int heads,
        int headSize,
        double attentionSeconds,
        @Nullable String lexicon,
        boolean skipMisfits,
        String lossOver,
        double middleLoss,
        double cutSeconds,
        double tempo,
        double channelShift,
        double contrast,
        int learnedMasks,
        double learnedMaskShare)
        implements ModelSettings {
    public CtcSettings {
        Require.within("frame_rate", frameRate, 0.01, 1e6);
        Require.within("smoothing_seconds", smoothingSeconds, 0, 10);
        Require.within("patch_seconds", patchSeconds, 0, 10);
        Require.oneOf("encoder", encoder, "gru", "transformer");
        boolean needsFilters = encoder.equals("transformer") || patchNorm || convolutions > 0 || learnedMasks > 0;
        Require.within("filters", filters, needsFilters ? 1 : 0, 8192);
        Require.within("input_dropout", inputDropout, 0, 0.99);
        Require.within("convolutions", convolutions, 0, 32);
        Require.within("layers", layers, 1, 32);
        Require.within("hidden", hidden, 1, 4096);
        Require.within("dropout", dropout, 0, 0.99);
        Require.within("heads", heads, 1, 64);
        Require.within("head_size", headSize, 1, 512);
        Require.within("attention_seconds", attentionSeconds, 0.01, 1e5);
        Require.oneOf("loss_over", lossOver, "tokens", "sentences", "both");
        Require.within("middle_loss", middleLoss, 0, 0.9);
        Require.within("cut_seconds", cutSeconds, 0, 10);
        Require.within("tempo", tempo, 0, 0.5);
        Require.within("channel_shift", channelShift, 0, 100);
        Require.within("contrast", contrast, 0, 1);
        Require.within("learned_masks", learnedMasks, 0, 1000);
        Require.within("learned_mask_share", learnedMaskShare, 0, 1);
    }

    /** Whether no frame depends on a later one. */
    boolean isCausal() {
        return !bidirectional && convolutions == 0;
    }

    boolean usesAttention() {
        return encoder.equals("transformer");
    }

    @Override
    public List<String> fileKeys() {
        return List.of("lexicon");
    }
}
