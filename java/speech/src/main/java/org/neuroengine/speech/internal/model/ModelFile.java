package org.neuroengine.speech.internal.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.store.RunFolder;

/** A trained model with all that decoding needs. {@code details} holds what only its kind has, such as a vocabulary. */
public record ModelFile(
        Recipe recipe, FrontEnd frontEnd, JsonNode details, Provenance provenance, Map<String, HostTensor> weights) {

    public <T> T details(Class<T> type) {
        return Documents.parse(Path.of(RunFolder.MODEL), details.toString(), type);
    }

    /** With other decoding settings, which are all that can change once a model is trained. */
    public ModelFile with(Map<String, String> settings) {
        Recipe changed = recipe.with(settings);
        List<String> fixed = changed.differences(recipe).stream()
                .filter(key -> !key.startsWith("decoding."))
                .toList();
        if (!fixed.isEmpty()) {
            throw new BadInputException(
                    "%s: only decoding settings can change once a model is trained.", Names.list(fixed));
        }
        return new ModelFile(changed, frontEnd, details, provenance, weights);
    }

    /** New data is read as the training data was. */
    public DataSet.Defaults defaults() {
        return recipe.data().defaults().assuming(frontEnd.pipeline(0).inputRate());
    }
}
