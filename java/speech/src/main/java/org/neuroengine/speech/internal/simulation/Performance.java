package org.neuroengine.speech.internal.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.signal.internal.Span;

/** One block as it was spoken: when each sentence and phoneme came, at a tempo that is never twice the same. */
record Performance(List<Event> sentences, List<Event> phonemes, double seconds) {
    /** Of the articulators' paths, in Hz. */
    static final double RATE = 200;

    /** The articulators' time constant, which blurs neighbouring sounds together. */
    private static final double INERTIA_SECONDS = 0.025;

    static Performance of(List<Script.Line> lines, Random random) {
        List<Event> sentences = new ArrayList<>();
        List<Event> phonemes = new ArrayList<>();
        long now = 1000; // ms
        for (Script.Line line : lines) {
            double tempo = Math.exp(0.12 * random.nextGaussian());
            long start = now;
            for (Phoneme phoneme : line.phonemes()) {
                long length = Math.round(1000 * phoneme.seconds() * tempo * Math.exp(0.2 * random.nextGaussian()));
                phonemes.add(new Event(now / 1000.0, length / 1000.0, phoneme.name()));
                now += length;
            }
            // Whoever marks the trials leaves a little room on both sides.
            long before = 100L + random.nextInt(100);
            long after = 30L + random.nextInt(100);
            sentences.add(new Event((start - before) / 1000.0, (now + after - start + before) / 1000.0, line.text()));
            now += 700 + random.nextInt(500);
        }
        return new Performance(sentences, phonemes, now / 1000.0);
    }

    /** The phoneme at each sample of a clock. */
    Phoneme[] timeline(double rate) {
        Phoneme[] timeline = new Phoneme[(int) Math.ceil(seconds * rate)];
        Arrays.fill(timeline, Phoneme.PAUSE);
        for (Event event : phonemes) {
            Span span = new Span(event.onset(), event.onset() + event.duration());
            Arrays.fill(timeline, (int) span.from(rate), (int) span.to(rate), Phoneme.named(event.text()));
        }
        return timeline;
    }

    /** [time at RATE][articulator]. Each gesture falls short of its target or overshoots it. */
    double[][] articulation(Random random) {
        Phoneme[] timeline = timeline(RATE);
        double[][] path = new double[timeline.length][Phoneme.ARTICULATORS];
        double[] target = path[0];
        for (int t = 1; t < path.length; t++) {
            if (!timeline[t].equals(timeline[t - 1])) {
                target = Arrays.stream(timeline[t].articulation())
                        .map(value -> value * (1 + 0.25 * random.nextGaussian()))
                        .toArray();
            }
            for (int a = 0; a < target.length; a++) {
                path[t][a] = path[t - 1][a] + (target[a] - path[t - 1][a]) / (INERTIA_SECONDS * RATE);
            }
        }
        return path;
    }
}
