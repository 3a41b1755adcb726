package org.neuroengine.speech.internal.model.hmm;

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

/** The phoneme HMM, which picks one of the training sentences. */
public final class HmmKind implements ModelKind {
    @Override
    public Class<HmmSettings> settings() {
        return HmmSettings.class;
    }

    @Override
    public List<String> recipes() {
        return List.of("hmm");
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.TEXT);
    }

    @Override
    public Reads reads(Recipe recipe) {
        return Trainer.readsWithout(recipe, "the HMM is fitted in one step, and picks among whole sentences")
                .add("decoding.best");
    }

    @Override
    public ModelFile train(Job job) {
        return HmmTraining.train(job);
    }

    @Override
    public Model open(ModelFile file, Context context) {
        return new HmmModel(file, context.device());
    }
}
