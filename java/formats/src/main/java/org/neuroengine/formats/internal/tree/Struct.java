package org.neuroengine.formats.internal.tree;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Limits;

/**
 * A struct in which a MATLAB toolbox keeps a recording. A field that it lacks reads as empty.
 *
 * @param path the names that lead to it; none if its fields were saved as the file's variables
 */
public record Struct(List<String> path, Value value) {
    private static final int MAX_DEPTH = 2;

    /**
     * The struct of some kind that {@code series} lies in, or if that is empty, the only one in the file.
     *
     * @param samples the field that holds its samples
     */
    public static Optional<Struct> find(
            Path file, Value root, String series, String samples, Predicate<Struct> ofKind) {
        List<Struct> found = new ArrayList<>();
        new Struct(List.of(), root).collect(ofKind, found);
        String wanted = Address.plain(series).replaceFirst("[{:].*", "");
        found.removeIf(struct -> !wanted.isEmpty()
                && !wanted.equals(Address.plain(struct.name()))
                && !wanted.equals(Address.plain(struct.address(samples))));
        if (found.size() > 1) {
            throw new BadInputException(
                    "%s: it has several recordings. Choose one with --series: %s.",
                    file, found.stream().map(Struct::name).collect(Collectors.joining(", ")));
        }
        return found.stream().findFirst();
    }

    private void collect(Predicate<Struct> ofKind, List<Struct> found) {
        if (value.kind() != Value.Kind.FIELDS) {
            return;
        }
        if (ofKind.test(this)) {
            found.add(this);
        } else if (path.size() < MAX_DEPTH) {
            value.names().forEach(name -> inner(name).collect(ofKind, found));
        }
    }

    public String name() {
        return String.join(".", path);
    }

    public String address(String field) {
        return path.isEmpty() ? field : name() + "." + field;
    }

    public boolean has(String... fields) {
        return value.names().containsAll(List.of(fields));
    }

    public Value get(String field) {
        return value.field(field).orElseGet(Values::empty);
    }

    public Struct inner(String field) {
        List<String> longer = new ArrayList<>(path);
        longer.add(field);
        return new Struct(longer, get(field));
    }

    /** With the last axis running fastest. */
    public double[] numbers(String field) {
        return get(field).numbers().map(Numbers::values).orElse(new double[0]);
    }

    /** A struct array as a table of the texts and single numbers in it. A single struct is one row. */
    public List<Map<String, String>> rows(Path file, String field) {
        Value array = get(field);
        List<Map<String, String>> rows = new ArrayList<>();
        int count = array.kind() == Value.Kind.FIELDS ? 1 : array.size();
        for (int i = 0; i < count; i++) {
            Value element = array.kind() == Value.Kind.FIELDS ? array : array.element(i);
            Limits.cells(file, (long) count * Math.max(1, element.names().size()));
            Map<String, String> row = new LinkedHashMap<>();
            for (String name : element.names()) {
                row.put(Event.columnName(name), cell(element.field(name).orElseGet(Values::empty)));
            }
            rows.add(row);
        }
        return rows;
    }

    /** Empty for what is neither text nor one number. */
    public static String cell(Value value) {
        return value.numbers().isPresent() ? cell(value.number()) : String.join(" ", value.texts());
    }

    public static String cell(double number) {
        return Double.isFinite(number)
                ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                : "";
    }

    /** A text for each trial. */
    public static Value column(List<String> cells) {
        return new Values.Text(() -> cells);
    }

    /** The file's variables, with only the given fields in this struct. */
    public Value replacedIn(Value root, Map<String, Value> fields) {
        Map<String, Supplier<Value>> members = new LinkedHashMap<>();
        if (path.isEmpty()) {
            fields.forEach((name, field) -> members.put(name, () -> field));
            return new Values.Fields(members);
        }
        Struct parent = new Struct(List.of(), root);
        root.names().forEach(name -> members.put(name, () -> parent.get(name)));
        Struct rest = new Struct(path.subList(1, path.size()), value);
        members.put(path.get(0), () -> rest.replacedIn(parent.get(path.get(0)), fields));
        return new Values.Fields(members);
    }
}
