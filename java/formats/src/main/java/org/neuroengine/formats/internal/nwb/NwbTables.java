package org.neuroengine.formats.internal.nwb;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.formats.internal.hdf5.Hdf5;
import org.neuroengine.formats.internal.hdf5.Hdf5Recording;
import org.neuroengine.formats.internal.text.TextFile;

/** The tables of an NWB file: electrodes, trials and phonemes. */
final class NwbTables {
    private static final String PHONEME_EPOCHS = "processing/behavior/BehavioralEpochs/phoneme transcription";

    private NwbTables() {}

    /** None where the series does not say, or says it as drafts of the format did. */
    static List<Integer> electrodeRows(Group series) {
        boolean indices = Hdf5.find(series, "electrodes", Dataset.class)
                .map(Hdf5Recording::type)
                .isPresent();
        return indices
                ? Hdf5.values(series, "electrodes").stream()
                        .map(row -> (int) Hdf5.number(row))
                        .toList()
                : List.of();
    }

    static List<Channel> channels(HdfFile file, List<Integer> listed, List<Channel> blank) {
        String table = "general/extracellular_ephys/electrodes";
        Map<String, List<Object>> columns = Map.of(
                "name",
                column(file, table, "label", "channel_name", "name"),
                "bad",
                column(file, table, "bad"),
                "x",
                column(file, table, "x"),
                "y",
                column(file, table, "y"),
                "z",
                column(file, table, "z"),
                "region",
                column(file, table, "location"),
                "group",
                column(file, table, "group_name"));
        boolean whole = columns.values().stream().allMatch(column -> column.isEmpty() || column.size() == blank.size());
        return IntStream.range(0, blank.size())
                .mapToObj(c -> {
                    int row = listed.size() == blank.size() ? listed.get(c) : whole ? c : -1;
                    UnaryOperator<String> cell = name -> cell(columns.getOrDefault(name, List.of()), row);
                    List<Double> position = Stream.of("x", "y", "z")
                            .map(cell)
                            .map(Hdf5::number)
                            .filter(Double::isFinite)
                            .toList();
                    Site site = new Site(
                            Site.Kind.UNKNOWN,
                            cell.apply("bad").matches("(?i)true|1") ? "marked bad" : "",
                            position.size() == 3 ? position : List.of(),
                            cell.apply("region").replaceAll("(?i)^(unknown|none|n/a)$", ""),
                            cell.apply("group"));
                    return new Channel(
                            cell.apply("name"),
                            blank.get(c).unit(),
                            blank.get(c).rate(),
                            blank.get(c).samples(),
                            site);
                })
                .toList();
    }

    static List<Event> trials(HdfFile file, double origin) {
        return intervals(file, "intervals/trials", origin);
    }

    static List<Event> invalidTimes(HdfFile file, double origin) {
        return intervals(file, "intervals/invalid_times", origin).stream()
                .map(span -> span.withText("invalid_times"))
                .toList();
    }

    /** A table of intervals, or the series of +1 and -1 of the Chang lab's files with the labels in its description. */
    static List<Event> phonemes(HdfFile file, double origin, List<String> notices) {
        Optional<Group> epochs = Hdf5.find(file, PHONEME_EPOCHS, Group.class);
        if (epochs.isEmpty()) {
            return intervals(file, "intervals/phonemes", origin);
        }
        List<Object> signs = Hdf5.values(epochs.get(), "data");
        List<Object> times = Hdf5.values(epochs.get(), "timestamps");
        String[] labels = Hdf5.text(epochs.get(), "description").strip().split("\\s+", -1);
        int[] onsets = IntStream.range(0, signs.size())
                .filter(i -> Hdf5.number(signs.get(i)) > 0)
                .toArray();
        int[] offsets = IntStream.range(0, signs.size())
                .filter(i -> Hdf5.number(signs.get(i)) < 0)
                .toArray();
        if (signs.size() != times.size() || onsets.length != labels.length || offsets.length != labels.length) {
            notices.add("its phonemes are left out: " + labels.length + " labels do not fit " + onsets.length
                    + " onsets and " + offsets.length + " offsets");
            return List.of();
        }
        return IntStream.range(0, labels.length)
                .mapToObj(i -> {
                    double onset = Hdf5.number(times.get(onsets[i]));
                    return new Event(onset - origin, Hdf5.number(times.get(offsets[i])) - onset, labels[i]);
                })
                .toList();
    }

    private static List<Event> intervals(HdfFile file, String path, double origin) {
        Optional<Group> table = Hdf5.find(file, path, Group.class);
        return table.isEmpty() ? List.of() : IntervalTable.read(table.get(), path, origin);
    }

    /** The first of some columns that the table has. */
    private static List<Object> column(HdfFile file, String table, String... names) {
        return Stream.of(names)
                .map(name -> Hdf5.values(file, table + "/" + name))
                .filter(values -> !values.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private static String cell(List<Object> column, int row) {
        return row >= 0 && row < column.size() ? TextFile.trim(column.get(row).toString()) : "";
    }
}
