package org.neuroengine.formats.internal.text;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads numbers in the convention that a file shows, and refuses those that it leaves open, such as a lone 1,250. */
public enum Numerals {
    POINT,
    COMMA,
    /** No number in the file tells. */
    UNSETTLED;

    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern GROUPED =
            Pattern.compile("[+-]?[1-9]\\d{0,2}([,.' \\h’])\\d{3}(\\1\\d{3}){0,5}([.,]\\d+)?");
    private static final Pattern EITHER = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Set<String> MISSING = Set.of("", "n/a", "na", "nan", "#n/a", "null", "none");
    private static final int MAX_LENGTH = 64;

    /** The convention of the first cell that shows one. */
    static Numerals of(Stream<String> cells) {
        return cells.filter(cell -> !EITHER.matcher(cell).matches() && !Double.isNaN(UNSETTLED.parse(cell)))
                .filter(cell -> cell.contains(".") || cell.contains(","))
                .map(cell -> cell.lastIndexOf(',') > cell.lastIndexOf('.') ? COMMA : POINT)
                .findFirst()
                .orElse(UNSETTLED);
    }

    public static boolean isMissing(String cell) {
        return cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Whether a cell could be a decimal or a thousand, for all that the file shows. */
    boolean isAmbiguous(String cell) {
        return EITHER.matcher(cell).matches() && (cell.contains(",") ? this != COMMA : this == COMMA);
    }

    /** NaN if the cell is no number. */
    public double parse(String cell) {
        if (cell.length() > MAX_LENGTH) {
            return Double.NaN;
        }
        String text = cell.replace('−', '-');
        String pointed = text.replace(',', '.');
        if (PLAIN.matcher(pointed).matches()) {
            return Double.parseDouble(pointed);
        }
        Matcher grouped = GROUPED.matcher(text);
        if (grouped.matches() && (grouped.group(3) == null || !grouped.group(3).startsWith(grouped.group(1)))) {
            return Double.parseDouble(text.replace(grouped.group(1), "").replace(',', '.'));
        }
        return Double.NaN;
    }
}
