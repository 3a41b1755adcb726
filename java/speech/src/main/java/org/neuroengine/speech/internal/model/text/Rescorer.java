package org.neuroengine.speech.internal.model.text;

import java.util.List;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.work.Context;

/** A text model that can search its trials with other settings, and score sentences that it did not find. */
public interface Rescorer extends Transcriber {
    Hearing hear(List<Trial> trials, Context context);

    /** Some trials, as this model reads them. For one thread. */
    interface Hearing {
        /** The language model stays the one that the model was opened with. */
        Transcription search(Recipe.Decoding settings);

        /** A search that takes each trial as one sentence, as {@link #scores} does. */
        default Transcription propose(Recipe.Decoding settings) {
            return search(settings);
        }

        /** For each trial, the score that a search would give each of its sentences: minus infinity for one that it cannot give. */
        List<double[]> scores(List<List<List<String>>> sentences);
    }
}
