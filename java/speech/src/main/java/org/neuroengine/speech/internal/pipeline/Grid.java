package org.neuroengine.speech.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Electrodes numbered row by row, {@code columns} to a row. */
public record Grid(int rows, int columns) {
    private static final Pattern SIZE = Pattern.compile("([1-9]\\d{0,2}) ?[xX×] ?([1-9]\\d{0,2})");

    public static Grid parse(String text) {
        Matcher size = SIZE.matcher(text);
        if (!size.matches()) {
            throw new IllegalArgumentException("grid must be rows by columns, such as 16x16, got " + text);
        }
        return new Grid(Integer.parseInt(size.group(1)), Integer.parseInt(size.group(2)));
    }

    public int size() {
        return rows * columns;
    }

    /** The electrodes of every second row and column. */
    IntStream everySecond() {
        return IntStream.range(0, size()).filter(i -> i / columns % 2 == 0 && i % columns % 2 == 0);
    }

    /** Each pair of neighbours once, with the order and sign of Makin's code, which starts at the last electrode. */
    List<int[]> pairs() {
        List<int[]> pairs = new ArrayList<>();
        for (int column = columns - 1; column >= 0; column--) {
            for (int row = rows - 1; row >= 0; row--) {
                int electrode = row * columns + column;
                if (row > 0) {
                    pairs.add(new int[] {electrode, electrode - columns});
                }
                if (column > 0) {
                    pairs.add(new int[] {electrode, electrode - 1});
                }
            }
        }
        return pairs;
    }

    @Override
    public String toString() {
        return rows + "x" + columns;
    }
}
