package org.neuroengine.formats.internal.text;

import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;

/**
 * Where the samples are in a delimited text file, judged from its first lines.
 *
 * @param skip the lines before the first sample
 * @param names of all columns; empty strings where there is no header
 * @param channels the columns that hold signals
 */
record CsvLayout(char delimiter, int skip, List<String> names, int[] channels, List<String> notices) {
    private static final int SAMPLE_LINES = 200;
    private static final Pattern CLOCK = Pattern.compile(
            "(?i)(time|timestamps?|time[ _]stamp|times|seconds|sample|sample[ _]index|index)([ _]*[(\\[]?(s|ms|us|µs|sec)[)\\]]?)?|t");

    static CsvLayout of(Path file, Charset charset) throws IOException {
        CharBuffer start = CharBuffer.allocate((int) Math.min(Files.size(file) + 1, 4 << 20));
        try (Reader reader = TextFile.open(file, charset)) {
            while (start.hasRemaining() && reader.read(start) > 0) {
                // until the buffer is full
            }
        }
        boolean cut = !start.hasRemaining();
        List<String> lines = start.flip().toString().lines().limit(SAMPLE_LINES).toList();
        List<String> whole = cut ? lines.subList(0, lines.size() - 1) : lines;
        for (char delimiter : (new String(Cells.DELIMITERS) + " ").toCharArray()) {
            List<List<String>> rows =
                    whole.stream().map(line -> Cells.split(line, delimiter)).toList();
            if (2 * rows.stream().filter(row -> row.size() > 1 && isData(row)).count()
                    > rows.stream().filter(CsvLayout::isData).count()) {
                return of(file, delimiter, rows);
            }
        }
        return of(
                file, '\t', whole.stream().map(line -> Cells.split(line, '\t')).toList());
    }

    private static CsvLayout of(Path file, char delimiter, List<List<String>> rows) {
        // The commonest width among rows with numbers; a title or a note on the rate has another, or fewer numbers.
        Map<Long, Long> counts = rows.stream()
                .filter(CsvLayout::isData)
                .collect(Collectors.groupingBy(CsvLayout::values, Collectors.counting()));
        long usual = counts.entrySet().stream()
                .max(Map.Entry.<Long, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .orElseThrow(() -> new BadInputException("%s: there are no rows of numbers in it.", file))
                .getKey();
        int first = IntStream.range(0, rows.size())
                .filter(i -> isData(rows.get(i)) && values(rows.get(i)) >= usual)
                .findFirst()
                .orElseThrow();
        int skip = isNumbering(rows.get(first)) ? first + 1 : first;
        int width = rows.get(first).size();
        List<String> notices = new ArrayList<>();
        if (skip > first) {
            notices.add("took its first row, which counts up, for the columns' names");
        }
        List<String> above = rows.subList(0, skip).stream()
                .filter(row -> !row.isEmpty())
                .reduce((a, b) -> b)
                .orElse(List.of());
        if (above.size() != width
                && above.size() > 1
                && above.stream().noneMatch(String::isEmpty)
                && delimiter != ' ') {
            throw new BadInputException(
                    "%s, line %d: it has %d cells under %d column names.", file, first + 1, width, above.size());
        }
        boolean named =
                above.size() == width && (width == 1 || !above.stream().skip(1).allMatch(String::isEmpty));
        List<String> names = named ? above : Collections.nCopies(width, "");
        List<List<String>> data = rows.subList(skip, rows.size()).stream()
                .filter(row -> !row.isEmpty())
                .toList();
        int[] channels = IntStream.range(0, width)
                .filter(column -> isChannel(names, named, data, column))
                .toArray();
        Limits.channels(file, channels.length);
        List<String> others = IntStream.range(0, width)
                .filter(c -> Arrays.binarySearch(channels, c) < 0)
                .mapToObj(names::get)
                .filter(name -> !name.isEmpty())
                .toList();
        if (!others.isEmpty()) {
            notices.add("not read as channels, being times or text: " + String.join(", ", others));
        }
        return new CsvLayout(delimiter, skip, names, channels, notices);
    }

    /** The first column that is named for times and not for a count of samples; -1 if there is none. */
    int timeColumn(List<String> said) {
        List<String> times = new ArrayList<>();
        for (String name : names) {
            if (CLOCK.matcher(name).matches() && !name.matches("(?i)(sample|index).*")) {
                times.add(name);
            }
        }
        if (times.size() > 1) {
            said.add("took its times from the first of the columns " + String.join(", ", times));
        }
        return times.isEmpty() ? -1 : names.indexOf(times.get(0));
    }

    private static boolean isChannel(List<String> names, boolean named, List<List<String>> data, int column) {
        String name = names.get(column);
        if (CLOCK.matcher(name).matches() || (named && name.isEmpty() && column == 0)) { // the index of a data frame
            return false;
        }
        List<String> cells = data.stream()
                .filter(row -> column < row.size())
                .map(row -> row.get(column))
                .filter(cell -> !cell.isEmpty())
                .toList();
        return 2 * cells.stream().filter(CsvLayout::isValue).count() > cells.size();
    }

    private static boolean isData(List<String> row) {
        return row.stream().anyMatch(cell -> !Double.isNaN(Numerals.UNSETTLED.parse(cell)));
    }

    /** The cells that are not text. */
    private static long values(List<String> row) {
        return row.stream().filter(CsvLayout::isValue).count();
    }

    static boolean isValue(String cell) {
        return Numerals.isMissing(cell)
                || cell.matches("(?i)[+-]?inf(inity)?")
                || !Double.isNaN(Numerals.UNSETTLED.parse(cell));
    }

    /** 0, 1, 2 or 1, 2, 3, as data frames name their columns. */
    private static boolean isNumbering(List<String> row) {
        List<String> cells = row.get(0).isEmpty() ? row.subList(1, row.size()) : row;
        return cells.size() >= 3
                && IntStream.of(0, 1)
                        .anyMatch(base -> IntStream.range(0, cells.size())
                                .allMatch(i -> cells.get(i).equals(String.valueOf(base + i))));
    }
}
