package org.neuroengine.speech.internal.data;

import java.nio.file.Path;
import java.util.List;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.Digest;

/**
 * One utterance in a recording.
 *
 * @param text as transcribed; empty if unlabelled
 * @param place where it was listed, for messages
 */
public record Trial(Source source, Span span, String text, String block, String subject, String place) {
    public List<String> words() {
        return Transcript.words(text);
    }

    public Trial limitedTo(double seconds) {
        return new Trial(
                source,
                new Span(span.start(), Math.min(span.end(), span.start() + seconds)),
                text,
                block,
                subject,
                place);
    }

    public Trial withText(String other) {
        return new Trial(source, span, other, block, subject, place);
    }

    /** The same for the same stretch of the same file wherever it is kept, and saying nothing about either. */
    public String fingerprint() {
        Path file = source.file();
        return new Digest()
                .add(file.getFileName() + " " + file.toFile().length() + " " + span)
                .hex()
                .substring(0, 12);
    }
}
