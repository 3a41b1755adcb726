package org.neuroengine.formats.internal.tree;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.BadSpans;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.Timeline;

/**
 * A file that keeps its trials apart. Each can be opened by itself, at any time and on any thread, without looking at
 * the others. As one recording, they lie end to end.
 */
public final class Epochs implements Recording {
    private final List<Epoch> trials;
    private final TrialColumns columns;
    private final Contents contents;

    /** The first sample of each trial, and then the end of the last. */
    private final long[] starts;

    private @Nullable Recording current;
    private int currentIndex;
    private @Nullable Set<String> bad;

    /** {@code name} is its address in the file. */
    public record Epoch(String name, long samples, Supplier<Recording> opener) {}

    /** The lengths of the channels do not count. */
    public Epochs(
            String format, List<Channel> channels, List<Epoch> trials, TrialColumns columns, List<String> notices) {
        this(format, channels, trials, columns, notices, Contents.Extras.NONE);
    }

    private Epochs(
            String format,
            List<Channel> channels,
            List<Epoch> trials,
            TrialColumns columns,
            List<String> notices,
            Contents.Extras extras) {
        this.trials = List.copyOf(trials);
        this.columns = columns;
        starts = new long[trials.size() + 1];
        for (int i = 0; i < trials.size(); i++) {
            starts[i + 1] = starts[i] + trials.get(i).samples();
        }
        contents = Contents.annotated(
                format, ofLength(channels, starts[trials.size()]), List.of(), notices, List.of(Stretch.FIRST), extras);
    }

    /** The same, for trials whose samples are in other files than the one that was opened. */
    Epochs keptIn(List<Path> files) {
        Contents.Extras extras = Contents.Extras.of(files, Timeline.EVEN);
        return new Epochs(contents.format(), contents.channels(), trials, columns, contents.notices(), extras);
    }

    static List<Channel> ofLength(List<Channel> channels, long samples) {
        List<Channel> resized = new ArrayList<>();
        for (Channel channel : channels) {
            resized.add(new Channel(channel.name(), channel.unit(), channel.rate(), samples, channel.site()));
        }
        return resized;
    }

    public List<Epoch> trials() {
        return trials;
    }

    /** Each trial where it lies in the one recording, with its text if only one column is called so. */
    public List<Event> events(double rate) {
        List<String> likely = columns.likelyTexts();
        List<String> texts = likely.size() == 1 ? columns.cells(likely.get(0)).orElse(List.of()) : List.of();
        List<Event> events = new ArrayList<>();
        for (int i = 0; i < trials.size(); i++) {
            Epoch trial = trials.get(i);
            events.add(new Event(
                    starts[i] / rate, trial.samples() / rate, texts.isEmpty() ? "" : texts.get(i), trial.name()));
        }
        return events;
    }

    /** Whether a column, such as bad or valid, says that a trial is not to be used. */
    public boolean isBad(Epoch trial) {
        if (bad == null) {
            Set<String> marked = new HashSet<>();
            for (String name : columns.names()) {
                String column = Event.columnName(name);
                List<String> cells =
                        BadSpans.isVerdict(column) ? columns.cells(name).orElse(List.of()) : List.of();
                for (int i = 0; i < cells.size(); i++) {
                    if (BadSpans.rejects(column, cells.get(i))) {
                        marked.add(trials.get(i).name());
                    }
                }
            }
            bad = marked;
        }
        return bad.contains(trial.name());
    }

    public TrialColumns columns() {
        return columns;
    }

    @Override
    public Contents contents() {
        return contents;
    }

    @Override
    public float[] read(int[] channels, long from, int count) {
        Objects.checkFromIndexSize(from, count, starts[trials.size()]);
        float[] values = new float[Math.multiplyExact(count, channels.length)];
        int found = Arrays.binarySearch(starts, from);
        int done = 0;
        for (int index = found < 0 ? -found - 2 : found; done < count; index++) {
            int some = (int) Math.min(count - done, starts[index + 1] - (from + done));
            if (some > 0) {
                float[] piece = trial(index).read(channels, from + done - starts[index], some);
                System.arraycopy(piece, 0, values, done * channels.length, piece.length);
                done += some;
            }
        }
        return values;
    }

    private Recording trial(int index) {
        if (current == null || currentIndex != index) {
            close();
            current = trials.get(index).opener().get();
            currentIndex = index;
        }
        return current;
    }

    @Override
    public void close() {
        if (current != null) {
            current.close();
            current = null;
        }
    }
}
