package org.neuroengine.formats.internal.nwb;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.Reference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.LabelColumn;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.hdf5.Hdf5;
import org.neuroengine.formats.internal.text.TextFile;

/** A TimeIntervals table as events that keep their columns. */
final class IntervalTable {
    private static final String INDEX = "_index";

    private IntervalTable() {}

    /** Onsets count from {@code origin}, and {@code name} is for messages. */
    static List<Event> read(Group table, String name, double origin) {
        List<Object> starts = Hdf5.values(table, "start_time");
        List<Object> stops = Hdf5.values(table, "stop_time");
        Map<String, List<String>> columns = new LinkedHashMap<>();
        for (String column : new TreeSet<>(table.getChildren().keySet())) {
            if (isPlain(table, column)) {
                columns.put(Event.columnName(column), cells(table, column));
            }
        }
        Limits.count(table.getFileAsPath(), (long) starts.size() * columns.size() / 10, "tens of cells in " + name);
        for (Map.Entry<String, List<String>> column : columns.entrySet()) {
            if (column.getValue().size() != starts.size() || stops.size() != starts.size()) {
                throw new BadInputException(
                        "%s: the columns of %s differ in length: %d start times, %d stop times and %d of %s.",
                        table.getFileAsPath(),
                        name,
                        starts.size(),
                        stops.size(),
                        column.getValue().size(),
                        column.getKey());
            }
        }
        List<Event> events = new ArrayList<>();
        for (int row = 0; row < Math.min(starts.size(), stops.size()); row++) {
            Map<String, String> cells = new LinkedHashMap<>();
            for (Map.Entry<String, List<String>> column : columns.entrySet()) {
                cells.put(column.getKey(), column.getValue().get(row));
            }
            double start = Hdf5.number(starts.get(row));
            events.add(new Event(
                    start - origin, Hdf5.number(stops.get(row)) - start, "", name + ", row " + (row + 1), cells));
        }
        return LabelColumn.provisional(events);
    }

    /** Whether a column holds texts, numbers or flags, and is neither another's index nor references or arrays. */
    private static boolean isPlain(Group table, String column) {
        Dataset values = Hdf5.find(table, column, Dataset.class).orElse(null);
        if (values == null || values.getDimensions().length != 1 || values.getSize() > Limits.ITEMS) {
            return false;
        }
        boolean index = column.endsWith(INDEX)
                && table.getChildren().containsKey(column.substring(0, column.length() - INDEX.length()))
                && !Hdf5.text(values, "neurodata_type").equals("VectorData");
        boolean nested = table.getChildren().containsKey(column + INDEX + INDEX);
        return !index
                && !nested
                && !column.equals("id")
                && !(values.getDataType() instanceof CompoundDataType || values.getDataType() instanceof Reference);
    }

    /** A ragged column has an index of where each row's values end. They are joined by spaces. */
    private static List<String> cells(Group table, String column) {
        List<String> values =
                Hdf5.values(table, column).stream().map(IntervalTable::text).toList();
        if (!table.getChildren().containsKey(column + INDEX) || isPlain(table, column + INDEX)) {
            return values;
        }
        List<String> cells = new ArrayList<>();
        int from = 0;
        for (Object end : Hdf5.values(table, column + INDEX)) {
            double to = Hdf5.number(end);
            if (!(to >= from && to <= values.size())) {
                throw new BadInputException(
                        "%s: the index of %s%s does not fit its %d values.",
                        table.getFileAsPath(), table.getPath(), column, values.size());
            }
            cells.add(String.join(" ", values.subList(from, (int) to)));
            from = (int) to;
        }
        return cells;
    }

    /** Flags are stored as the names TRUE and FALSE, and a missing number as NaN. */
    private static String text(Object value) {
        String text = TextFile.trim(value.toString());
        return switch (text) {
            case "TRUE" -> "true";
            case "FALSE" -> "false";
            case "NaN", "n/a" -> "";
            default -> text;
        };
    }
}
