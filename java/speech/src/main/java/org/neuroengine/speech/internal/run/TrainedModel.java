package org.neuroengine.speech.internal.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.neuroengine.engine.Device;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.model.audio.ListeningTest;
import org.neuroengine.speech.internal.model.kinds.Kinds;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.work.Context;

/** A stored model, before it takes room on a device. {@code run} is its folder or its file. */
public record TrainedModel(Path run, ModelFile file) {
    public static TrainedModel read(Path run) {
        return new TrainedModel(run, ModelArchive.read(run));
    }

    /** With other decoding settings. */
    public TrainedModel with(Map<String, String> settings) {
        return new TrainedModel(run, file.with(settings));
    }

    public Recipe recipe() {
        return file.recipe();
    }

    ModelKind kind() {
        return Kinds.of(file.recipe());
    }

    public boolean givesText() {
        return kind().can(Capability.TEXT);
    }

    public boolean givesAudio() {
        return kind().can(Capability.AUDIO);
    }

    public boolean isSimulated() {
        return file.provenance().simulated();
    }

    /** The channels that it was given in training; for a model of several subjects, the first one's. */
    public List<String> channels() {
        return file.frontEnd().pipeline(0).electrodes().names();
    }

    /** New data is read as the training data was. */
    public DataSet.Defaults defaults() {
        return file.defaults();
    }

    /** Of these blocks, or of all if none is named. */
    public List<Trial> readTrials(List<Path> data, DataSet.Defaults defaults, List<String> blocks, Context context) {
        return Split.select(DataSet.read(data, defaults, context), blocks);
    }

    /** Scores the answers that a listening test of this model saved. */
    public Metrics scoreListeners(List<Path> answers) {
        return ListeningTest.score(run, answers);
    }

    public OpenModel open(Device device) {
        return new OpenModel(this, kind().open(file, device));
    }
}
