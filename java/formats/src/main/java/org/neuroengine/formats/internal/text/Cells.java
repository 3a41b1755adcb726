package org.neuroengine.formats.internal.text;

import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text that hold anything, with their cells trimmed. */
final class Cells implements Closeable {
    static final char[] DELIMITERS = {'\t', ';', ',', '|'};

    private final CSVParser parser;
    private final Iterator<CSVRecord> records;
    private final long linesBefore;
    private final boolean spaced;
    private long line;

    /** A space as the delimiter stands for any run of spaces. */
    Cells(Reader reader, char delimiter, boolean quotes, long linesBefore) throws IOException {
        parser = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setQuote(quotes ? Character.valueOf('"') : null)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(delimiter != ' ')
                .get()
                .parse(reader);
        records = parser.iterator();
        spaced = delimiter == ' ';
        this.linesBefore = linesBefore;
    }

    /** One line alone; none if its quotes do not pair up. */
    static List<String> split(String line, char delimiter) {
        try (Cells cells = new Cells(new StringReader(line), delimiter, true, 0)) {
            List<String> row = cells.next();
            return row == null ? List.of() : row;
        } catch (IOException e) {
            return List.of();
        }
    }

    /** Null at the end. */
    @Nullable
    List<String> next() throws IOException {
        try {
            while (true) {
                line = linesBefore + parser.getCurrentLineNumber() + 1;
                if (!records.hasNext()) {
                    return null;
                }
                List<String> row = records.next().stream()
                        .map(TextFile::trim)
                        .filter(cell -> !spaced || !cell.isEmpty())
                        .toList();
                if (!row.stream().allMatch(String::isEmpty)) {
                    return row;
                }
            }
        } catch (UncheckedIOException e) {
            throw new IOException("line " + line + " has a quotation mark that is not closed or not doubled", e);
        }
    }

    /** Where the last row started, counting from 1. */
    long line() {
        return line;
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }
}
