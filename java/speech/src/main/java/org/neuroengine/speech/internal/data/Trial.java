package org.neuroengine.speech.internal.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.description.Part;

/**
 * One utterance in a recording.
 *
 * @param text as transcribed; empty if unlabelled
 * @param place where it was listed, for messages
 * @param targets its phonemes in order, if the data set gives them, with {@link #WORD_END} after each word
 */
public record Trial(
        Source source, Span span, String text, Session session, String place, Part part, List<String> targets) {
    public static final String WORD_END = "|";

    public Trial(Source source, Span span, String text, Session session, String place) {
        this(source, span, text, session, place, Part.NONE, List.of());
    }

    /** All of a source, unlabelled. */
    public static Trial whole(Source source, Session session) {
        return new Trial(source, source.extent(), "", session, source.file().toString());
    }

    public List<String> words() {
        return Transcript.words(text);
    }

    public String block() {
        return session.block();
    }

    public String subject() {
        return session.subject();
    }

    /** Counted from the start of its source's stretch. */
    public Span local() {
        return source.local(span);
    }

    public Trial over(Span other) {
        return new Trial(source, other, text, session, place, part, targets);
    }

    public Trial in(Session other) {
        return new Trial(source, span, text, other, place, part, targets);
    }

    public Trial limitedTo(double seconds) {
        return over(new Span(span.start(), Math.min(span.end(), span.start() + seconds)));
    }

    /** Without the phonemes of the text that it had. */
    public Trial withText(String other) {
        return new Trial(source, span, other, session, place, part, List.of());
    }

    Trial published(Part in, List<String> phonemes) {
        return new Trial(source, span, text, session, place, in, phonemes);
    }

    /** The same for the same stretch of the same recording wherever it is kept. Java's releases print some doubles differently, so it holds none. */
    public String fingerprint() {
        return source.identity() + " " + Math.round(span.start() * 1e6) + " " + Math.round(span.end() * 1e6);
    }

    /** The positions of each source's trials, in order of time. */
    public static Map<Source, List<Integer>> bySource(List<Trial> trials) {
        Map<Source, List<Integer>> groups = IntStream.range(0, trials.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> trials.get(i).source(), LinkedHashMap::new, Collectors.toCollection(ArrayList::new)));
        groups.values()
                .forEach(group -> group.sort(
                        Comparator.comparingDouble(i -> trials.get(i).span().start())));
        return groups;
    }

    /** In order of first appearance. */
    public static Map<String, List<Trial>> bySubject(List<Trial> trials) {
        return trials.stream().collect(Collectors.groupingBy(Trial::subject, LinkedHashMap::new, Collectors.toList()));
    }
}
