package org.neuroengine.speech.internal.run;

import java.util.List;
import org.neuroengine.engine.Device;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ctc.CtcModel;
import org.neuroengine.speech.internal.model.ctc.CtcSettings;
import org.neuroengine.speech.internal.model.encoderdecoder.EncoderDecoderModel;
import org.neuroengine.speech.internal.model.encoderdecoder.EncoderDecoderSettings;
import org.neuroengine.speech.internal.model.hmm.HmmModel;
import org.neuroengine.speech.internal.model.hmm.HmmSettings;
import org.neuroengine.speech.internal.model.reconstruction.ReconstructionModel;
import org.neuroengine.speech.internal.model.reconstruction.ReconstructionSettings;
import org.neuroengine.speech.internal.model.wav2vec.Wav2VecModel;
import org.neuroengine.speech.internal.model.wav2vec.Wav2VecSettings;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.work.Context;

/** Opens a model of any kind. */
public final class Models {
    private Models() {}

    public static Model open(ModelFile file, Device device) {
        ModelSettings kind = file.recipe().model();
        if (kind instanceof EncoderDecoderSettings) {
            return new EncoderDecoderModel(file, device);
        }
        if (kind instanceof CtcSettings) {
            return new CtcModel(file, device);
        }
        if (kind instanceof HmmSettings) {
            return new HmmModel(file, device);
        }
        return kind instanceof Wav2VecSettings ? new Wav2VecModel(file, device) : new ReconstructionModel(file, device);
    }

    /** The trials that this kind of model can learn from or be scored on. */
    public static List<Trial> usable(Recipe recipe, List<Trial> trials, Context context) {
        if (recipe.model() instanceof Wav2VecSettings) {
            return trials;
        }
        if (!(recipe.model() instanceof ReconstructionSettings)) {
            return Split.labelled(trials, context);
        }
        List<Trial> heard =
                trials.stream().filter(trial -> trial.source().audio() != null).toList();
        if (heard.isEmpty()) {
            throw new BadInputException(
                    "%s: no trial has audio to reconstruct. Give a trial table with an audio column.",
                    trials.get(0).place());
        }
        if (heard.size() < trials.size()) {
            context.notice("Leaving out %d trials without audio.", trials.size() - heard.size());
        }
        return heard;
    }
}
