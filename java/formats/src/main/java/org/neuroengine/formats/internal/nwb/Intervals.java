package org.neuroengine.formats.internal.nwb;

import io.jhdf.HdfFile;
import io.jhdf.api.Group;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.BadSpans;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.LabelColumn;
import org.neuroengine.formats.internal.clock.Timing;
import org.neuroengine.formats.internal.hdf5.Hdf5;

/** What a file says about spans of time, placed among the samples of one of its series. */
record Intervals(HdfFile file, Timing timing, List<String> notices) {
    private static final String PHONEME_EPOCHS = "processing/behavior/BehavioralEpochs/phoneme transcription";
    private static final Set<String> USUAL = Set.of("trials", "invalid_times", "epochs", "phonemes");

    /** The trials table, or the one that {@code label} names as TABLE/COLUMN, and every span that is marked bad. */
    BadSpans trials(String label) {
        Set<String> tables = new TreeSet<>();
        Hdf5.find(file, "intervals", Group.class)
                .ifPresent(group -> tables.addAll(group.getChildren().keySet()));
        String name = label.contains("/") ? label.substring(0, label.indexOf('/')) : "trials";
        if (label.contains("/") && !tables.contains(name)) {
            throw new BadInputException(
                    "%s: it has no table of intervals named %s. It has: %s.",
                    file.getFileAsPath(), name, String.join(", ", tables));
        }
        tables.removeAll(USUAL);
        if (label.isEmpty() && !tables.isEmpty()) {
            notices.add("its events are those of intervals/trials, not of " + String.join(", ", tables)
                    + "; --label-column TABLE/COLUMN reads another table");
        }
        BadSpans marked = BadSpans.among(table(name));
        List<Event> bad = new ArrayList<>(marked.bad());
        for (Event span : table("invalid_times")) {
            bad.add(span.withText(BadSpans.INVALID_TIMES));
        }
        if (!name.equals("epochs")) {
            bad.addAll(BadSpans.among(table("epochs")).bad());
        }
        return new BadSpans(marked.events(), bad);
    }

    private List<Event> table(String name) {
        Optional<Group> table = Hdf5.find(file, "intervals/" + name, Group.class);
        if (table.isEmpty()) {
            return List.of();
        }
        return timing.timeline()
                .place(new IntervalTable(table.get(), "intervals/" + name).events(timing.origin(), notices));
    }

    /** A table of intervals, or the series of +1 and -1 of the Chang lab's files with the labels in its description. */
    List<Event> phonemes() {
        Optional<Group> epochs = Hdf5.find(file, PHONEME_EPOCHS, Group.class);
        if (epochs.isEmpty()) {
            return LabelColumn.preferring(table("phonemes"), List.of("label", "phoneme", "phone"));
        }
        List<Object> signs = Hdf5.values(epochs.get(), "data");
        List<Object> times = Hdf5.values(epochs.get(), "timestamps");
        String[] labels = Hdf5.text(epochs.get(), "description").strip().split("\\s+", -1);
        List<Double> onsets = new ArrayList<>();
        List<Double> offsets = new ArrayList<>();
        for (int i = 0; i < Math.min(signs.size(), times.size()); i++) {
            double sign = Hdf5.number(signs.get(i));
            if (sign != 0) {
                (sign > 0 ? onsets : offsets).add(Hdf5.number(times.get(i)));
            }
        }
        if (signs.size() != times.size() || onsets.size() != labels.length || offsets.size() != labels.length) {
            notices.add("its phonemes are left out: " + labels.length + " labels do not fit " + onsets.size()
                    + " onsets and " + offsets.size() + " offsets");
            return List.of();
        }
        List<Event> phonemes = new ArrayList<>();
        for (int i = 0; i < labels.length; i++) {
            phonemes.add(new Event(onsets.get(i) - timing.origin(), offsets.get(i) - onsets.get(i), labels[i]));
        }
        return timing.timeline().place(phonemes);
    }
}
