package org.neuroengine.speech.internal.model.text;

import java.util.List;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.support.work.Context;

/** A model that decodes to text. */
public interface Transcriber extends Model {
    Transcription transcribe(List<Trial> trials, Context context);

    @Override
    default Outcome test(List<Trial> trials, Context context) {
        Transcription result = transcribe(trials, context);
        return new Outcome(result.scores(), result.table(1), List.of());
    }
}
