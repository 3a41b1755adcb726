package org.neuroengine.formats.internal.text;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;

/** Builds CSV or TSV that is safe to open in a spreadsheet. */
public final class TableText {
    private final String delimiter;
    private final StringBuilder text = new StringBuilder();

    public TableText(char delimiter, List<String> columns) {
        this.delimiter = String.valueOf(delimiter);
        row(columns);
    }

    /** A number that is not finite leaves its cell empty. */
    public TableText row(List<?> cells) {
        text.append(cells.stream().map(this::cell).collect(Collectors.joining(delimiter)))
                .append('\n');
        return this;
    }

    private String cell(Object value) {
        if (value instanceof Number number) {
            boolean finite = Double.isFinite(number.doubleValue());
            return finite
                    ? new BigDecimal(number.toString()).stripTrailingZeros().toPlainString()
                    : "";
        }
        String cell = value.toString().replaceAll("\\p{Cc}", " ");
        String inert = !cell.isEmpty() && "=+-@".indexOf(cell.charAt(0)) >= 0 ? "'" + cell : cell;
        return inert.contains(delimiter) || inert.contains("\"") ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
