package org.neuroengine.speech.internal.model;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Device;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.support.scoring.Metrics;

/**
 * The times that a model learnt from, by the identity of each recording, so that an evaluation can tell what is not held out.
 *
 * @param reserved the times that its run kept for testing, which tuning must leave alone; null if they are not known
 * @param adaptedTrials how many trials it has adapted to since it was trained; null if it never adapted
 */
public record Provenance(
        boolean simulated,
        Map<String, List<Span>> seen,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Map<String, List<Span>> reserved,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Integer adaptedTrials) {
    public static Provenance of(List<Trial> train) {
        return new Provenance(anySimulated(train), times(train), null, null);
    }

    public Provenance reserving(List<Trial> test) {
        return new Provenance(simulated, seen, times(test), adaptedTrials);
    }

    public Provenance adaptedTo(List<Trial> trials) {
        Provenance both = and(of(trials));
        return new Provenance(
                both.simulated, both.seen, reserved, requireNonNullElse(adaptedTrials, 0) + trials.size());
    }

    private static Map<String, List<Span>> times(List<Trial> trials) {
        Map<String, List<Span>> times = new TreeMap<>();
        for (Trial trial : trials) {
            times.computeIfAbsent(trial.source().identity(), key -> new ArrayList<>())
                    .add(trial.span());
        }
        return times;
    }

    private static boolean anySimulated(List<Trial> trials) {
        return trials.stream().anyMatch(trial -> trial.source().simulated());
    }

    /** What both learnt from. The rest stays as it is here. */
    public Provenance and(Provenance other) {
        Map<String, List<Span>> both = new TreeMap<>(seen);
        for (Map.Entry<String, List<Span>> recording : other.seen.entrySet()) {
            List<Span> spans = new ArrayList<>(seen.getOrDefault(recording.getKey(), List.of()));
            spans.addAll(recording.getValue());
            both.put(recording.getKey(), spans);
        }
        return new Provenance(simulated || other.simulated, both, reserved, adaptedTrials);
    }

    public boolean saw(Trial trial) {
        return touches(seen, trial);
    }

    public boolean reserves(Trial trial) {
        return reserved != null && touches(reserved, trial);
    }

    private static boolean touches(Map<String, List<Span>> times, Trial trial) {
        return times.getOrDefault(trial.source().identity(), List.of()).stream()
                .anyMatch(span -> span.overlap(trial.span()) > 1e-6);
    }

    public int countSeen(List<Trial> trials) {
        return (int) trials.stream().filter(this::saw).count();
    }

    /** The model's scores on some trials, with what a reader must know to judge them. */
    public Metrics metrics(Metrics.Scores scores, List<Trial> trials, Device device) {
        return Metrics.of(scores, device.name(), simulated || anySimulated(trials), trials.size(), countSeen(trials));
    }
}
