package org.neuroengine.speech;

import java.util.List;
import org.neuroengine.speech.internal.model.text.LiveDecoder;

/** Decodes raw samples as they come. The text is the same however they are cut into chunks. For one thread. */
public final class SpeechStream {
    private final LiveDecoder decoder;

    SpeechStream(LiveDecoder decoder) {
        this.decoder = decoder;
    }

    /** Takes the next samples [any, channels], and returns the sentences that a pause ended among them. */
    public List<String> push(float[] samples) {
        return decoder.push(samples).stream()
                .map(guesses -> String.join(" ", guesses.get(0).words()))
                .filter(text -> !text.isEmpty())
                .toList();
    }

    /**
     * Takes the next samples without decoding them. They settle the filters and the normalisation, so give the signal that
     * precedes an utterance here, and it decodes as it does inside its recording.
     */
    public void skip(float[] samples) {
        decoder.skip(samples);
    }

    /** The sentence so far, which later samples may still change. */
    public String partial() {
        return String.join(" ", decoder.partial());
    }

    /** Ends the sentence here and returns it. The stream can go on with the next. */
    public String finish() {
        return String.join(" ", decoder.finish().get(0).words());
    }
}
