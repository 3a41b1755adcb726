package org.neuroengine.speech.internal.model.language;

import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Sorts more rows of integers than the heap holds: runs of them are sorted and spooled, and then merged. The keys are
 * a row's first values, which are small and not negative. Rows with equal keys keep their order.
 */
final class RowSorter {
    /** The rows that each run reads at a time while they are merged. */
    private static final int READ_AHEAD = 256;

    private final int keys;
    private final int width;
    private final int runRows;
    private final Spool runs;
    private int[] rows;
    private int count;
    private int largestKey;

    RowSorter(int keys, int width, int runRows, Spool runs) {
        this.keys = keys;
        this.width = width;
        this.runRows = runRows;
        this.runs = runs;
        rows = new int[width];
    }

    void add(int[] row) {
        if (count == runRows) {
            spoolRun();
        } else if (count * width == rows.length) {
            rows = Arrays.copyOf(rows, Math.min(2 * count, runRows) * width);
        }
        System.arraycopy(row, 0, rows, count++ * width, width);
        for (int key = 0; key < keys; key++) {
            largestKey = Math.max(largestKey, row[key]);
        }
    }

    /** A radix sort: one stable counting sort for each key, the last first. */
    private void spoolRun() {
        int[] order = new int[count];
        Arrays.setAll(order, row -> row * width);
        int[] before = new int[count];
        int[] places = new int[largestKey + 2];
        for (int key = keys - 1; key >= 0; key--) {
            System.arraycopy(order, 0, before, 0, count);
            Arrays.fill(places, 0);
            for (int row = 0; row < count; row++) {
                places[rows[row * width + key] + 1]++;
            }
            for (int value = 1; value < places.length; value++) {
                places[value] += places[value - 1];
            }
            for (int start : before) {
                order[places[rows[start + key]]++] = start;
            }
        }
        for (int start : order) {
            for (int i = 0; i < width; i++) {
                runs.add(rows[start + i]);
            }
        }
        count = 0;
    }

    /** Gives every row in rising order, each time in the same array. Nothing may be added afterwards. */
    void drain(Consumer<int[]> consumer) {
        spoolRun();
        rows = new int[0];
        PriorityQueue<Run> pending = new PriorityQueue<>(this::compare);
        long runValues = (long) runRows * width;
        for (long from = 0; from < runs.size(); from += runValues) {
            pending.add(new Run(from, Math.min(runs.size(), from + runValues)));
        }
        int[] row = new int[width];
        for (Run run = pending.poll(); run != null; run = pending.poll()) {
            System.arraycopy(run.buffer, run.at, row, 0, width);
            consumer.accept(row);
            if (run.advance()) {
                pending.add(run);
            }
        }
    }

    private int compare(Run a, Run b) {
        for (int key = 0; key < keys; key++) {
            int difference = a.buffer[a.at + key] - b.buffer[b.at + key];
            if (difference != 0) {
                return difference;
            }
        }
        return Long.compare(a.end, b.end);
    }

    /** What is left of a sorted run. Its next row is at {@code at}. */
    private final class Run {
        private final int[] buffer = new int[READ_AHEAD * width];
        private final long end;
        private long unread;
        private int buffered;
        private int at;

        Run(long from, long end) {
            this.end = end;
            unread = from;
            fill();
        }

        private void fill() {
            buffered = (int) Math.min(buffer.length, end - unread);
            runs.read(unread, buffer, buffered);
            unread += buffered;
            at = 0;
        }

        /** False once no row is left. */
        boolean advance() {
            at += width;
            if (at == buffered) {
                fill();
            }
            return buffered > 0;
        }
    }
}
