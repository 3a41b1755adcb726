package org.neuroengine.formats.internal.tree;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.Timeline;

/**
 * What a toolbox says about the rows of its arrays, which by themselves are only numbered.
 *
 * @param channels whose lengths do not count
 * @param gains from each row's stored values to its channel's unit
 */
public record Montage(String format, List<Channel> channels, List<Double> gains) {
    private static final Pattern NUMBERED = Pattern.compile("ch(\\d{1,9})");

    /** Some or all rows of one array, with all that is known of their recording. */
    public Recording continuous(
            Recording rows, List<Event> annotations, List<Stretch> stretches, List<Path> files, List<String> notices) {
        int[] picked = picked(rows);
        Contents.Extras extras = Contents.Extras.of(files, Timeline.EVEN);
        Contents contents = Contents.annotated(format, named(rows, picked), annotations, notices, stretches, extras);
        return new Scaled(
                rows, contents, IntStream.of(picked).mapToDouble(gains::get).toArray());
    }

    /** {@link Epochs}, or a single one of them. */
    public Recording epoched(Recording rows, List<Path> files, List<String> notices) {
        if (!(rows instanceof Epochs epochs)) {
            return continuous(rows, List.of(), List.of(Stretch.FIRST), files, notices);
        }
        List<Epochs.Epoch> trials = new ArrayList<>();
        for (Epochs.Epoch trial : epochs.trials()) {
            trials.add(new Epochs.Epoch(
                    trial.name(), trial.samples(), () -> epoched(trial.opener().get(), files, List.of())));
        }
        return new Epochs(format, named(rows, picked(rows)), trials, epochs.columns(), notices).keptIn(files);
    }

    private static int[] picked(Recording rows) {
        List<Channel> numbered = rows.contents().channels();
        int[] picked = new int[numbered.size()];
        for (int c = 0; c < picked.length; c++) {
            Matcher name = NUMBERED.matcher(numbered.get(c).name());
            picked[c] = name.matches() ? Integer.parseInt(name.group(1)) - 1 : c;
        }
        return picked;
    }

    private List<Channel> named(Recording rows, int[] picked) {
        long samples = rows.contents().channels().get(0).samples();
        List<Channel> named = new ArrayList<>();
        for (int row : picked) {
            Channel channel = channels.get(row);
            named.add(new Channel(
                    channel.name(),
                    channel.unit(),
                    channel.rate(),
                    samples,
                    channel.site(),
                    Channel.numberedName(row)));
        }
        return named;
    }

    private static final class Scaled implements Recording {
        private final Recording rows;
        private final Contents contents;
        private final double[] gains;

        Scaled(Recording rows, Contents contents, double[] gains) {
            this.rows = rows;
            this.contents = contents;
            this.gains = gains;
        }

        @Override
        public Contents contents() {
            return contents;
        }

        @Override
        public float[] read(int[] channels, long from, int count) {
            float[] values = rows.read(channels, from, count);
            for (int i = 0; i < values.length; i++) {
                values[i] = (float) (values[i] * gains[channels[i % channels.length]]);
            }
            return values;
        }

        @Override
        public boolean seeks() {
            return rows.seeks();
        }

        @Override
        public void close() {
            rows.close();
        }
    }
}
