package org.neuroengine.speech.internal.model.encoderdecoder;

import java.util.List;
import java.util.Set;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Reads;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Trainer;

/** The encoder-decoder, which gives a sentence word by word once it has read the whole trial. */
public final class EncoderDecoderKind implements ModelKind {
    @Override
    public Class<EncoderDecoderSettings> settings() {
        return EncoderDecoderSettings.class;
    }

    @Override
    public List<String> recipes() {
        return List.of("lstm", "quick", "gru-attention");
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.TEXT, Capability.RESCORING, Capability.TRANSFER);
    }

    @Override
    public Reads reads(Recipe recipe) {
        boolean headless = ((EncoderDecoderSettings) recipe.model()).auxiliary().equals("none");
        return Trainer.reads(recipe, "an encoder-decoder's search has only beam_width, max_words and best")
                .add("decoding.beam_width", "decoding.max_words", "decoding.best")
                .unless(headless, "model.auxiliary is none", "model.auxiliary_hidden", "model.auxiliary_weight");
    }

    @Override
    public ModelFile train(Job job) {
        return new EncoderDecoderTraining(job).train();
    }

    @Override
    public Model open(ModelFile file, Context context) {
        return new EncoderDecoderModel(file, context.device());
    }
}
