package org.neuroengine.speech.internal.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.neuroengine.engine.Seeds;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Trial;

/** Finds flat, noisy, empty and duplicated channels, from excerpts of the training trials. */
final class ChannelScreen {
    private static final int EXCERPTS = 24;
    private static final double EXCERPT_SECONDS = 2;
    /** Limits on a channel's sample-to-sample spread, as multiples of the median channel's. */
    private static final double FLAT = 0.01;

    private static final double NOISY = 5;
    /** With fewer channels their median says too little. */
    private static final int MIN_CHANNELS = 8;

    private final List<String> names;
    private final List<double[]> spreads = new ArrayList<>();
    private final long[] hashes;

    private ChannelScreen(List<String> names) {
        this.names = names;
        hashes = new long[names.size()];
    }

    /** The reason against each bad channel. */
    static Map<String, String> faults(List<String> names, List<Trial> trials) {
        ChannelScreen screen = new ChannelScreen(names);
        int count = Math.min(EXCERPTS, trials.size());
        List<Trial> chosen = IntStream.range(0, count)
                .mapToObj(i -> trials.get(i * trials.size() / count))
                .toList();
        Trial.bySource(chosen).forEach((source, indices) -> {
            try (Recording recording = source.open()) {
                Signal signal = source.signal(recording, names);
                indices.forEach(i -> screen.sample(signal, chosen.get(i).local(), EXCERPTS / count));
            }
        });
        return screen.judge();
    }

    private void sample(Signal signal, Span span, int most) {
        int parts = (int) Math.max(1, Math.min(most, span.duration() / EXCERPT_SECONDS));
        for (int part = 0; part < parts; part++) {
            double start = span.start() + part * span.duration() / parts;
            Span excerpt = new Span(start, Math.min(span.end(), start + EXCERPT_SECONDS));
            long from = excerpt.from(signal.rate());
            float[] x = signal.readMirrored(from, (int) Math.max(3, excerpt.to(signal.rate()) - from));
            float[] steps = new float[x.length - names.size()];
            for (int i = 0; i < steps.length; i++) {
                steps[i] = x[i + names.size()] - x[i];
                hashes[i % names.size()] = Seeds.derive(hashes[i % names.size()], Float.floatToIntBits(x[i]));
            }
            spreads.add(new Moments(names.size()).add(steps).deviations());
        }
    }

    private Map<String, String> judge() {
        double[] levels = IntStream.range(0, names.size())
                .mapToDouble(c -> median(spreads.stream().mapToDouble(spread -> spread[c])))
                .toArray();
        double usual = names.size() < MIN_CHANNELS
                ? Double.NaN
                : median(Arrays.stream(levels).filter(level -> level > 0));
        Map<String, String> faults = new LinkedHashMap<>();
        Map<Long, String> seen = new HashMap<>();
        for (int c = 0; c < levels.length; c++) {
            String twin = seen.putIfAbsent(hashes[c], names.get(c));
            if (Double.isNaN(levels[c])) {
                faults.put(names.get(c), "not numbers");
            } else if (levels[c] == 0 || levels[c] < FLAT * usual) {
                faults.put(names.get(c), "flat");
            } else if (levels[c] > NOISY * usual) {
                faults.put(names.get(c), "noisy");
            } else if (twin != null) {
                faults.put(names.get(c), "a copy of " + twin);
            }
        }
        return faults;
    }

    /** NaN sorts last, so it is the median where most values are NaN. */
    private static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
    }
}
