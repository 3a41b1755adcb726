package org.neuroengine.speech.internal.data.description;

import com.fasterxml.jackson.annotation.JsonCreator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.text.Numerals;

/** Values that columns must have: one of its own for each column. Letter case does not count, nor how a number or a flag is spelt. */
public final class Filter {
    public static final Filter EMPTY = new Filter(Map.of());

    private final Map<String, List<String>> values = new LinkedHashMap<>();

    /** No value stands for the empty one. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    Filter(Map<String, @Nullable List<String>> given) {
        given.forEach((column, own) ->
                values.put(Event.columnName(column), own == null || own.isEmpty() ? List.of("") : own));
    }

    public Set<String> columns() {
        return values.keySet();
    }

    /** An empty filter holds for everything. {@code row} gives a column's cell. */
    public boolean holdsFor(UnaryOperator<String> row) {
        for (Map.Entry<String, List<String>> column : values.entrySet()) {
            String cell = row.apply(column.getKey());
            if (column.getValue().stream().noneMatch(value -> same(value, cell))) {
                return false;
            }
        }
        return true;
    }

    private static boolean same(String value, String cell) {
        boolean spoken = cell.matches("(?i)yes|no") && !value.matches("(?i)true|false"); // the word is not the code 1
        return value.equalsIgnoreCase(cell) || (!spoken && number(value) == number(cell));
    }

    private static double number(String text) {
        if (text.matches("(?i)true|yes")) {
            return 1;
        }
        if (text.matches("(?i)false|no")) {
            return 0;
        }
        return text.isEmpty() ? Double.NaN : Numerals.POINT.parse(text);
    }
}
