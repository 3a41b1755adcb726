package org.neuroengine.speech.internal.model.kinds;

import java.util.ArrayList;
import java.util.List;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.model.ctc.CtcKind;
import org.neuroengine.speech.internal.model.encoderdecoder.EncoderDecoderKind;
import org.neuroengine.speech.internal.model.hmm.HmmKind;
import org.neuroengine.speech.internal.model.reconstruction.ReconstructionKind;
import org.neuroengine.speech.internal.model.wav2vec.Wav2VecKind;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Names;

/** The kinds of model. A new kind needs a line here, and no other change outside its package and its recipe. */
public final class Kinds {
    public static final List<ModelKind> ALL = List.of(
            new EncoderDecoderKind(), // Makin, Moses and Chang (2020)
            new Wav2VecKind(), // Yuan and Makin (2024)
            new ReconstructionKind(), // Berezutskaya et al. (2023)
            new CtcKind(),
            new HmmKind());

    private Kinds() {}

    public static ModelKind of(Recipe recipe) {
        return named(ModelSettings.kind(recipe.model().getClass()), "recipe");
    }

    /** {@code source} is where the name was written. */
    static ModelKind named(String name, String source) {
        List<String> names = new ArrayList<>();
        for (ModelKind kind : ALL) {
            names.add(ModelSettings.kind(kind.settings()));
        }
        if (!names.contains(name)) {
            throw new BadInputException("%s: model cannot be of kind %s. %s", source, name, Names.suggest(name, names));
        }
        return ALL.get(names.indexOf(name));
    }
}
