package org.neuroengine.speech.internal.model.text;

import java.nio.FloatBuffer;
import java.util.List;
import org.neuroengine.speech.internal.model.Model;

/** A model that decodes features as they come. */
public interface Streamer extends Model {
    /** For the features of a subject on a day. Refused if this model's settings need the whole sentence. */
    Sentences dictation(int subject, int day);

    /** One stream's state. Each sentence is given as its guesses, the best first. For one thread. */
    interface Sentences {
        /** Returns the sentences that ended among these features. */
        List<List<Guess>> push(FloatBuffer features);

        /** The sentence so far. */
        List<String> partial();

        /** Ends the sentence here, and starts the next from nothing. */
        List<Guess> finish();
    }
}
