package org.neuroengine.speech.internal.model.ctc;

import java.util.List;
import java.util.Set;
import org.neuroengine.speech.internal.model.Adapter;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Reads;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Trainer;

/** The CTC model, which spells words frame by frame, and so can decode sentences that it never saw. */
public final class CtcKind implements ModelKind {
    @Override
    public Class<CtcSettings> settings() {
        return CtcSettings.class;
    }

    @Override
    public List<String> recipes() {
        return List.of("ctc", "ctc-offline", "willett-gru", "card-gru", "transformer");
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.TEXT, Capability.RESCORING, Capability.STREAMING, Capability.TRANSFER);
    }

    @Override
    public Reads reads(Recipe recipe) {
        CtcSettings settings = (CtcSettings) recipe.model();
        String other = "model.encoder is " + settings.encoder();
        return Trainer.reads(recipe, "a CTC model has no use for it")
                .add("decoding")
                .unless(
                        settings.usesAttention(),
                        other,
                        "model.last_dropout",
                        "model.orthogonal",
                        "model.learned_state")
                .unless(!settings.usesAttention(), other, "model.heads", "model.head_size", "model.attention_seconds")
                .unless(settings.learnedMasks() == 0, "model.learned_masks is 0", "model.learned_mask_share")
                .unless(
                        !settings.isCausal(),
                        "a model that cannot stream takes each trial as one sentence",
                        "decoding.pause_seconds",
                        "decoding.max_words")
                .unless(settings.layers() == 1, "model.layers is 1", "model.middle_loss")
                .unless(true, "a CTC model gives no sound", "decoding.vocoder");
    }

    @Override
    public ModelFile train(Job job) {
        return new CtcTraining(job).train();
    }

    @Override
    public Model open(ModelFile file, Context context) {
        return new CtcModel(file, context);
    }

    @Override
    public Adapter adapt(ModelFile file, Adapter.Settings settings, Context context) {
        return new CtcAdapter(file, settings, context);
    }
}
