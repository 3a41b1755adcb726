package org.neuroengine.formats.internal.eeglab;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.neuroengine.formats.internal.BadSpans;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.LabelColumn;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.text.Numerals;
import org.neuroengine.formats.internal.tree.TrialColumns;

/** A data set's events. Their latency counts samples from 1, through all epochs, and their duration is in samples. */
final class EventTable {
    private static final String BOUNDARY = "boundary";
    private static final Set<String> BOOKKEEPING = Set.of("latency", "duration", "urevent", "epoch");

    private final double rate;
    private final List<Event> events;

    EventTable(List<Map<String, String>> rows, double rate) {
        this.rate = rate;
        List<Event> all = new ArrayList<>();
        for (Map<String, String> row : rows) {
            double sample = Numerals.POINT.parse(row.getOrDefault("latency", "")) - 1;
            double samples = Numerals.POINT.parse(row.getOrDefault("duration", ""));
            Map<String, String> columns = new LinkedHashMap<>(row);
            columns.keySet().removeAll(BOOKKEEPING);
            columns.replace("type", "-99", BOUNDARY); // its code where the types are numbers
            // A boundary lies half a sample before the first sample after it.
            double onset = (BOUNDARY.equals(columns.get("type")) ? Math.ceil(sample) : sample) / rate;
            all.add(new Event(onset, samples > 0 ? samples / rate : 0, "", "event " + (all.size() + 1), columns));
        }
        events = LabelColumn.provisional(all);
    }

    List<Event> events() {
        return events;
    }

    /** A boundary starts a stretch. Latencies count the samples that are left, so the time that was cut is not on their clock. */
    List<Stretch> stretches(long samples) {
        Set<Double> onsets = new TreeSet<>(Set.of(0.0));
        for (Event event : events) {
            if (event.column("type").equals(BOUNDARY) && event.onset() > 0 && event.onset() < samples / rate) {
                onsets.add(event.onset());
            }
        }
        return onsets.stream().map(onset -> new Stretch(onset, onset)).toList();
    }

    /**
     * Columns with a cell for each epoch: the fields of the event at its time zero, with the text as {@code label}, and
     * {@code bad} if any epoch is.
     *
     * @param start the seconds from time zero to an epoch's first sample
     * @param rejected not 0 for each epoch that is marked for rejection; or empty
     */
    Map<String, List<String>> ofEpochs(
            Path file, int epochs, long samples, double start, double[] rejected, List<String> notices) {
        BadSpans marked = BadSpans.among(events);
        Map<String, List<String>> columns = new LinkedHashMap<>();
        Set<Integer> labelled = new HashSet<>();
        boolean several = false;
        for (Event event : marked.events()) {
            double fromZero = event.onset() * rate + (Double.isNaN(start) ? 0 : start * rate);
            int epoch = (int) Math.round(fromZero / samples);
            if (!(Math.abs(fromZero - (double) epoch * samples) <= 1) || epoch < 0 || epoch >= epochs) {
                continue;
            }
            if (!labelled.add(epoch)) {
                several = true;
                continue;
            }
            Map<String, String> cells = new LinkedHashMap<>(event.columns());
            if (cells.keySet().stream().noneMatch(TrialColumns::isNamedAsText)) {
                cells.put("label", event.text());
            }
            Limits.cells(file, (long) epochs * (columns.size() + cells.size()));
            cells.forEach((name, cell) ->
                    columns.computeIfAbsent(name, key -> blank(epochs)).set(epoch, cell));
        }
        if (several) {
            notices.add(
                    "some epochs have several events at time zero, and are labelled by the first; a trial table can say otherwise");
        }
        for (int epoch : badEpochs(marked.bad(), epochs, samples, rejected)) {
            columns.computeIfAbsent("bad", key -> blank(epochs)).set(epoch, "true");
        }
        return columns;
    }

    private Set<Integer> badEpochs(List<Event> spans, int epochs, long samples, double[] rejected) {
        Set<Integer> bad = new TreeSet<>();
        for (int epoch = 0; epoch < epochs && rejected.length == epochs; epoch++) {
            if (rejected[epoch] != 0) {
                bad.add(epoch);
            }
        }
        for (Event span : spans) {
            long sample = Math.round(span.onset() * rate);
            boolean betweenEpochs = span.duration() == 0 && sample % samples == 0;
            if (!betweenEpochs && sample >= 0 && sample / samples < epochs) {
                bad.add((int) (sample / samples));
            }
        }
        return bad;
    }

    private static List<String> blank(int count) {
        return new ArrayList<>(Collections.nCopies(count, ""));
    }
}
