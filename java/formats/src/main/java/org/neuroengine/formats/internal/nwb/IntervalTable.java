package org.neuroengine.formats.internal.nwb;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.Reference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.LabelColumn;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.hdf5.Hdf5;
import org.neuroengine.formats.internal.text.TextFile;

/**
 * A TimeIntervals table as events that keep their columns.
 *
 * @param name its path, for messages
 */
record IntervalTable(Group table, String name) {
    private static final String INDEX = "_index";

    /** Columns without which the events would be wrong, and not only poorer. */
    private static final Set<String> NEEDED =
            Set.of("start_time", "stop_time", "transcription", "text", "sentence", "word");

    /** Onsets count from {@code origin}. */
    List<Event> events(double origin, List<String> notices) {
        List<Object> starts = Hdf5.values(table, "start_time");
        List<Object> stops = Hdf5.values(table, "stop_time");
        if (stops.size() != starts.size()) {
            throw uneven();
        }
        Map<String, List<String>> columns = columns(starts.size(), notices);
        List<Event> events = new ArrayList<>();
        for (int row = 0; row < starts.size(); row++) {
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

    private Map<String, List<String>> columns(int rows, List<String> notices) {
        Map<String, List<String>> columns = new LinkedHashMap<>();
        for (String column : new TreeSet<>(table.getChildren().keySet())) {
            try {
                if (isPlain(column)) {
                    columns.put(Event.columnName(column), cells(column, rows));
                }
            } catch (BadInputException | HdfException e) {
                if (NEEDED.contains(column)) {
                    throw e;
                }
                notices.add("the column " + column + " of " + name + " cannot be read, and is left out");
            }
            Limits.cells(table.getFileAsPath(), (long) rows * columns.size());
        }
        return columns;
    }

    /** Whether a column holds a text, number or flag for each value, and is not another's index. */
    private boolean isPlain(String column) {
        Dataset values = Hdf5.find(table, column, Dataset.class).orElse(null);
        if (values == null || column.equals("id") || isIndex(column) || isIndex(column + INDEX + INDEX)) {
            return false;
        }
        boolean list = values.getDimensions().length < 2 || values.getSize() == values.getDimensions()[0];
        boolean pointers =
                values.getDataType() instanceof CompoundDataType || values.getDataType() instanceof Reference;
        return NEEDED.contains(column) || (list && !pointers);
    }

    /** A column such as word_index may also be the lab's own count of words, which is then typed as data. */
    private boolean isIndex(String column) {
        Optional<Dataset> values = Hdf5.find(table, column, Dataset.class);
        return column.endsWith(INDEX)
                && values.isPresent()
                && table.getChildren().containsKey(column.substring(0, column.length() - INDEX.length()))
                && !Hdf5.text(values.get(), "neurodata_type").equals("VectorData");
    }

    private List<String> cells(String column, int rows) {
        List<String> values =
                Hdf5.values(table, column).stream().map(IntervalTable::text).toList();
        List<String> cells = isIndex(column + INDEX) ? joined(values, Hdf5.values(table, column + INDEX)) : values;
        if (cells.size() != rows) {
            throw uneven();
        }
        return cells;
    }

    /** A ragged column has an index of where each row's values end. They are joined by spaces. */
    private List<String> joined(List<String> values, List<Object> ends) {
        List<String> cells = new ArrayList<>();
        int from = 0;
        for (Object end : ends) {
            double to = Hdf5.number(end);
            if (!(to >= from && to <= values.size())) {
                throw uneven();
            }
            cells.add(String.join(" ", values.subList(from, (int) to)));
            from = (int) to;
        }
        if (from != values.size()) {
            throw uneven();
        }
        return cells;
    }

    private BadInputException uneven() {
        return new BadInputException("%s: the columns of %s differ in length.", table.getFileAsPath(), name);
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
