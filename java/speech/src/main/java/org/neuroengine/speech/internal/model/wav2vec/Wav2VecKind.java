package org.neuroengine.speech.internal.model.wav2vec;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.FeatureEncoder;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Reads;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Sensors;
import org.neuroengine.speech.internal.training.Trainer;

/** wav2vec, which learns from recordings without labels. */
public final class Wav2VecKind implements ModelKind {
    @Override
    public Class<Wav2VecSettings> settings() {
        return Wav2VecSettings.class;
    }

    @Override
    public List<String> recipes() {
        return List.of("wav2vec", "wav2vec-quick");
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.PRETRAINING, Capability.TRANSFER);
    }

    @Override
    public Reads reads(Recipe recipe) {
        boolean inSamples = ((Wav2VecSettings) recipe.model()).segmentSamples() != null;
        return Trainer.reads(recipe, "wav2vec decodes nothing")
                .unless(inSamples, "model.segment_samples takes its place", "model.segment_seconds")
                .unless(true, "wav2vec learns from all that is not held out", "data.train_blocks", "data.other_tasks");
    }

    @Override
    public ModelFile train(Job job) {
        return Wav2VecModel.train(job);
    }

    @Override
    public Model open(ModelFile file, Context context) {
        return new Wav2VecModel(file, context.device());
    }

    @Override
    public List<Trial> usable(List<Trial> trials, Context context) {
        return trials;
    }

    @Override
    public Split split(List<Trial> trials, Recipe recipe, Context context) {
        return Segments.split(trials, recipe, context);
    }

    @Override
    public boolean avoidsTranscripts(List<Trial> trials) {
        return Trial.bySubject(trials).values().stream()
                .noneMatch(own -> Stretches.untranscribed(own).isEmpty());
    }

    @Override
    public FeatureEncoder encoder(
            ModelSettings settings, Sensors sensors, double rate, Map<String, HostTensor> weights) {
        Wav2VecSettings own = (Wav2VecSettings) settings;
        return new ContextEncoder(own, TimeScale.of(own, rate), sensors, weights);
    }
}
