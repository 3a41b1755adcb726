package org.neuroengine.speech.internal.model.reconstruction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.FrontEnd;

/** Finds the quietest times in the recordings of some trials, outside those trials and as long as the longest. */
final class Silences {
    private static final int WANTED = 24;
    private static final double SEARCHED_SECONDS = 600;

    private Silences() {}

    private record Candidate(FrontEnd.Reader reader, long from, double loudest) {}

    static List<Excerpts.Clip> find(List<Trial> trials, Excerpts excerpts) {
        int count = trials.stream().mapToInt(excerpts::scoredFrames).max().orElse(1);
        int bands = excerpts.targets().means().length;
        double rate = excerpts.frontEnd().rate();
        Set<Source> searched = new HashSet<>();
        List<Candidate> candidates = new ArrayList<>();
        excerpts.forEach(trials, Map.of(), (i, reader, audio) -> {
            if (!searched.add(trials.get(i).source())) {
                return;
            }
            int length = (int) Math.min(reader.features().length(), SEARCHED_SECONDS * rate);
            float[] mels = excerpts.targets().of(audio, 0, length);
            double[] levels = IntStream.range(0, length)
                    .mapToDouble(t -> IntStream.range(t * bands, (t + 1) * bands)
                            .mapToDouble(at -> mels[at])
                            .sum())
                    .toArray();
            List<Span> speech = Split.spans(trials).getOrDefault(trials.get(i).source(), List.of());
            for (int t = 0; t + count <= length; t += Math.max(1, excerpts.wordFrames() / 4)) {
                Span time = new Span(t / rate, (t + count) / rate);
                if (speech.stream().allMatch(span -> span.overlap(time) <= 0)) {
                    candidates.add(new Candidate(
                            reader, t, Arrays.stream(levels, t, t + count).max().orElseThrow()));
                }
            }
        });
        return candidates.stream()
                .sorted(Comparator.comparingDouble(Candidate::loudest))
                .limit(WANTED)
                .map(candidate -> excerpts.clip(candidate.reader(), candidate.from(), count))
                .toList();
    }
}
