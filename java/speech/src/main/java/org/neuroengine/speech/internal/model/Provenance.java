package org.neuroengine.speech.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.neuroengine.engine.Device;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.support.scoring.Metrics;

/** The times that a model learnt from, by the identity of each recording, so that an evaluation can tell what is not held out. */
public record Provenance(boolean simulated, Map<String, List<Span>> seen) {
    public static Provenance of(List<Trial> train) {
        Map<String, List<Span>> seen = new TreeMap<>();
        for (Trial trial : train) {
            seen.computeIfAbsent(trial.source().identity(), key -> new ArrayList<>())
                    .add(trial.span());
        }
        return new Provenance(anySimulated(train), seen);
    }

    private static boolean anySimulated(List<Trial> trials) {
        return trials.stream().anyMatch(trial -> trial.source().simulated());
    }

    public Provenance and(Provenance other) {
        Map<String, List<Span>> both = new TreeMap<>(seen);
        for (Map.Entry<String, List<Span>> recording : other.seen.entrySet()) {
            List<Span> spans = new ArrayList<>(seen.getOrDefault(recording.getKey(), List.of()));
            spans.addAll(recording.getValue());
            both.put(recording.getKey(), spans);
        }
        return new Provenance(simulated || other.simulated, both);
    }

    public boolean saw(Trial trial) {
        return seen.getOrDefault(trial.source().identity(), List.of()).stream()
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
