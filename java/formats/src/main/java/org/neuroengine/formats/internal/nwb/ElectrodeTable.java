package org.neuroengine.formats.internal.nwb;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.ChannelNames;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.formats.internal.hdf5.Hdf5;
import org.neuroengine.formats.internal.hdf5.Hdf5Recording;
import org.neuroengine.formats.internal.text.TextFile;

/** The names, places and faults of a file's electrodes. */
final class ElectrodeTable {
    private static final String PATH = "general/extracellular_ephys/electrodes";
    private static final List<String> NAMES = List.of("label", "channel_name", "name");
    private static final List<String> OTHERS =
            List.of("x", "y", "z", "location", "group_name", "bad", "good", "status");

    private final Map<String, List<Object>> columns = new HashMap<>();

    private ElectrodeTable(HdfFile file) {
        Hdf5.find(file, PATH, Group.class).ifPresent(table -> {
            NAMES.forEach(name -> columns.put(name, Hdf5.values(table, name)));
            OTHERS.forEach(name -> columns.put(name, Hdf5.values(table, name)));
        });
        columns.values().removeIf(List::isEmpty);
    }

    /** The table's row for each channel of a series. None where it does not say, or says it as drafts of the format did. */
    static List<Integer> rows(Series series) {
        if (Hdf5.find(series.group(), "electrodes", Dataset.class)
                .map(Hdf5Recording::type)
                .isEmpty()) {
            return List.of();
        }
        return Hdf5.values(series.group(), "electrodes").stream()
                .map(row -> (int) Hdf5.number(row))
                .toList();
    }

    /** Channels like {@code blank}, from the {@code listed} rows, or from all if the table has one for each. */
    static List<Channel> channels(HdfFile file, List<Integer> listed, int count, Channel blank) {
        ElectrodeTable table = new ElectrodeTable(file);
        String names =
                NAMES.stream().filter(table.columns::containsKey).findFirst().orElse("");
        boolean whole = table.columns.values().stream().allMatch(column -> column.size() == count);
        List<Channel> channels = new ArrayList<>();
        for (int c = 0; c < count; c++) {
            int row = listed.size() == count ? listed.get(c) : whole ? c : -1;
            String name = table.cell(names, row);
            channels.add(new Channel(name, blank.unit(), blank.rate(), blank.samples(), table.site(name, row)));
        }
        return channels;
    }

    private Site site(String name, int row) {
        List<Double> position = new ArrayList<>();
        for (String axis : List.of("x", "y", "z")) {
            position.add(Hdf5.number(cell(axis, row)));
        }
        String group = cell("group_name", row);
        Site.Kind kind = ChannelNames.kind(name);
        boolean bad = cell("bad", row).matches("(?i)true|1(\\.0)?")
                || cell("good", row).matches("(?i)false|0(\\.0)?")
                || cell("status", row).equalsIgnoreCase("bad");
        return new Site(
                kind == Site.Kind.UNKNOWN ? ChannelNames.kind(group) : kind,
                bad ? "marked bad" : "",
                position.stream().allMatch(Double::isFinite) ? List.copyOf(position) : List.of(),
                cell("location", row).replaceAll("(?i)^(unknown|none|n/a)$", ""),
                group);
    }

    private String cell(String name, int row) {
        List<Object> column = columns.getOrDefault(name, List.of());
        return row >= 0 && row < column.size() ? TextFile.trim(column.get(row).toString()) : "";
    }
}
