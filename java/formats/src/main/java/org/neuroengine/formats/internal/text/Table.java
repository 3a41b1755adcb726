package org.neuroengine.formats.internal.text;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.CharBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.neuroengine.formats.BadInputException;

/**
 * A CSV or TSV table with a header. Lines above the header and empty rows are passed over, and column names are matched
 * without regard to case.
 */
public final class Table {
    private static final int MAX_TITLE_LINES = 50;

    private final Path file;
    private final List<String> columns;
    private final List<Row> rows = new ArrayList<>();
    private final Numerals numerals;

    private record Header(int line, int offset, char delimiter) {}

    private record Line(long number, List<String> cells) {}

    /** One row. A column that the table lacks reads as empty. */
    public final class Row {
        private final Line line;

        private Row(Line line) {
            this.line = line;
        }

        /** The file and line, for messages. */
        public String place() {
            return file + ", line " + line.number();
        }

        /** Empty where the cell is empty or n/a. */
        public String text(String column) {
            int index = columns.indexOf(column);
            String cell = index < 0 || index >= line.cells().size()
                    ? ""
                    : line.cells().get(index);
            return cell.equalsIgnoreCase("n/a") || cell.equalsIgnoreCase("#n/a") ? "" : cell;
        }

        /** Every named column in order, as {@link #text} reads it. */
        public Map<String, String> cells() {
            Map<String, String> cells = new LinkedHashMap<>();
            for (String column : columns) {
                cells.put(column, text(column));
            }
            cells.remove("");
            return cells;
        }

        public OptionalDouble number(String column) {
            String cell = text(column);
            if (Numerals.isMissing(cell)) {
                return OptionalDouble.empty();
            }
            if (numerals.isAmbiguous(cell)) {
                throw new BadInputException(
                        "%s: %s %s could be a decimal or a thousand. Write it as 1234 or 1.2340.",
                        place(), column, cell);
            }
            double value = numerals.parse(cell);
            if (!Double.isFinite(value)) {
                throw new BadInputException(
                        "%s: %s \"%s\" is not a number. Write it without a unit.", place(), column, cell);
            }
            return OptionalDouble.of(value);
        }
    }

    private Table(Path file, List<Line> lines) {
        this.file = file;
        columns = lines.get(0).cells().stream().map(Table::columnName).toList();
        for (String column : columns) {
            if (!column.isEmpty() && columns.indexOf(column) != columns.lastIndexOf(column)) {
                throw new BadInputException("%s: two columns are named %s. Remove one.", file, column);
            }
        }
        for (Line line : lines.subList(1, lines.size())) {
            if (line.cells().stream().skip(columns.size()).anyMatch(cell -> !cell.isEmpty())) {
                throw new BadInputException(
                        "%s, line %d: it has %d cells under %d column names. Quote text that holds the separator.",
                        file, line.number(), line.cells().size(), columns.size());
            }
            if (!line.cells().stream().map(Table::columnName).toList().equals(columns)) { // joined tables repeat it
                rows.add(new Row(line));
            }
        }
        numerals = Numerals.of(lines.stream().flatMap(line -> line.cells().stream()));
    }

    /** The header is the first line that names the column {@code key}. */
    public static Table read(Path file, String key) {
        String text = TextFile.read(file);
        Header header = header(text, key)
                .orElseThrow(() -> new BadInputException("%s: there is no header with a column named %s.", file, key));
        String body = text.substring(header.offset());
        try {
            return new Table(file, lines(body, header));
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
    }

    /** Whether a file of any size starts like a table with this column. */
    public static boolean hasColumn(Path file, String key) {
        try (Reader reader = TextFile.open(file, TextFile.charset(file))) {
            CharBuffer start = CharBuffer.allocate(1 << 16);
            reader.read(start);
            return header(start.flip().toString().replace('\r', '\n'), key).isPresent();
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
    }

    private static Optional<Header> header(String text, String key) {
        int offset = 0;
        List<String> lines = text.lines().limit(MAX_TITLE_LINES).toList();
        for (int i = 0; i < lines.size(); offset += lines.get(i).length() + 1, i++) {
            Header best = null;
            int most = 0;
            for (char delimiter : Cells.DELIMITERS) {
                List<String> cells = Cells.split(lines.get(i), delimiter);
                if (cells.size() > most && cells.stream().map(Table::columnName).anyMatch(key::equals)) {
                    best = new Header(i, offset, delimiter);
                    most = cells.size();
                }
            }
            if (best != null) {
                return Optional.of(best);
            }
        }
        return Optional.empty();
    }

    /** Spreadsheets quote cells in TSV and scripts do not, so there a quotation mark that pairs badly is plain text. */
    private static List<Line> lines(String body, Header header) throws IOException {
        if (header.delimiter() != '\t') {
            return lines(body, header, true);
        }
        try {
            List<Line> lines = lines(body, header, true);
            boolean swallowed = lines.stream()
                    .flatMap(line -> line.cells().stream())
                    .anyMatch(cell -> cell.contains("\t") && cell.contains("\n"));
            return swallowed ? lines(body, header, false) : lines;
        } catch (IOException e) {
            return lines(body, header, false);
        }
    }

    private static List<Line> lines(String body, Header header, boolean quotes) throws IOException {
        List<Line> lines = new ArrayList<>();
        try (Cells cells = new Cells(new StringReader(body), header.delimiter(), quotes, header.line())) {
            for (List<String> row = cells.next(); row != null; row = cells.next()) {
                lines.add(new Line(cells.line(), row));
            }
        }
        return lines;
    }

    private static String columnName(String cell) {
        return cell.toLowerCase(Locale.ROOT).replace(' ', '_');
    }

    /** In lower case, with spaces as underscores. */
    public List<String> columns() {
        return columns;
    }

    public List<Row> rows() {
        return Collections.unmodifiableList(rows);
    }
}
