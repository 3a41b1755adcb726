package org.neuroengine.formats.internal.text;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.Timeline;
import org.neuroengine.formats.internal.clock.Clock;

/** The times of a text file's rows, in whatever unit. The file is usable without them, so no fault in them refuses it. */
final class TimeColumn {
    private static final int FIRST_ROWS = 4096;

    private final Path file;
    private final int column;
    private final String name;
    private final double[] first = new double[FIRST_ROWS];
    private @Nullable Clock clock;
    private long rows;
    private double latest = Double.NEGATIVE_INFINITY;
    private boolean restarts;

    TimeColumn(Path file, int column, String name) {
        this.file = file;
        this.column = column;
        this.name = name;
    }

    void add(List<String> row) {
        double time = column < row.size() ? Numerals.UNSETTLED.parse(row.get(column)) : Double.NaN;
        if (clock != null) {
            stamp(clock, rows, time);
        } else if (rows < FIRST_ROWS) {
            first[(int) rows] = time;
        }
        if (++rows == FIRST_ROWS) {
            start();
        }
    }

    /** The first rows give the usual step, by which all are judged. */
    private void start() {
        double[] times = Arrays.copyOf(first, (int) rows);
        double period = Clock.period(times);
        if (Double.isFinite(period)) {
            Clock started = Clock.withoutPauses(file, period);
            for (int i = 0; i < times.length; i++) {
                stamp(started, i, times[i]);
            }
            clock = started;
        }
    }

    private void stamp(Clock running, long row, double time) {
        restarts |= time < latest;
        latest = Double.isFinite(time) ? time : latest;
        running.add(row, time);
    }

    /** After the last row. */
    Timeline timeline(List<String> notices) {
        if (rows < FIRST_ROWS) {
            start();
        }
        double rate = clock == null ? Double.NaN : clock.fittedRate();
        if (clock == null || restarts || !(rate > 0)) {
            notices.add(
                    "its column " + name + " is not a steadily rising number, so its rows are taken as evenly spaced");
            return Timeline.EVEN;
        }
        Timeline timeline = clock.timing(rate).timeline();
        if (timeline.furthest() * rate > 1) {
            notices.add("its column " + name + " has drops or drift; onsets are placed by it");
        }
        return new Timeline(
                rate, timeline.anchors().isEmpty() ? List.of(new Timeline.Anchor(0, 0)) : timeline.anchors());
    }
}
