package org.neuroengine.speech.internal.model.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Trial;

/** The phoneme that is being spoken at given times. */
public final class Phonemes {
    /** What gaps between labels are, and class 0. */
    public static final String PAUSE = "pau";

    private final Map<Source, NavigableMap<Double, Event>> timelines = new HashMap<>();

    private NavigableMap<Double, Event> timeline(Source source) {
        return timelines.computeIfAbsent(
                source,
                key -> source.readPhonemes().stream()
                        .collect(Collectors.toMap(Event::onset, event -> event, (a, b) -> b, TreeMap::new)));
    }

    /** The pause, and then those that the trials have. */
    public List<String> classes(List<Trial> trials) {
        return Stream.concat(
                        Stream.of(PAUSE),
                        trials.stream()
                                .flatMap(
                                        trial -> timeline(trial.source())
                                                .subMap(
                                                        trial.span().start(),
                                                        trial.span().end())
                                                .values()
                                                .stream())
                                .map(Phonemes::name)
                                .sorted())
                .distinct()
                .toList();
    }

    private static String name(Event event) {
        return event.text().matches("(?i)|sil|sp|h#") ? PAUSE : event.text();
    }

    /** At times counted from the start of the trial's source. One that is not among the classes counts as a pause. */
    public int[] at(Trial trial, double[] times, List<String> classes) {
        return DoubleStream.of(times)
                .map(time -> time + trial.source().extent().start())
                .mapToInt(time -> {
                    Map.Entry<Double, Event> latest = timeline(trial.source()).floorEntry(time);
                    return latest == null
                                    || time
                                            >= latest.getKey()
                                                    + latest.getValue().duration()
                            ? 0
                            : Math.max(0, classes.indexOf(name(latest.getValue())));
                })
                .toArray();
    }
}
