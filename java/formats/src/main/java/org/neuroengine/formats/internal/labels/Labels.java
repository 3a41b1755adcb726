package org.neuroengine.formats.internal.labels;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Recordings;
import org.neuroengine.formats.internal.text.Table;

/** Events from a TextGrid, or from a table with an onset and a duration or offset. */
public final class Labels {
    private static final List<String> TEXTS = List.of(
            "text", "transcription", "sentence", "word", "phoneme", "phone", "label", "item", "trial_type", "value");

    private Labels() {}

    public static boolean isTextGrid(Path file) {
        return Recordings.extension(file).equals("textgrid");
    }

    public static boolean isLabels(Path file) {
        return isTextGrid(file) || (Recordings.extension(file).matches("[ct]sv|txt") && Table.hasColumn(file, "onset"));
    }

    /** Of a TextGrid, the tier that is named for phones, or else the one with most intervals. */
    public static List<Event> phonemes(Path file) {
        if (!isTextGrid(file)) {
            return table(file, List.of("phoneme", "phone"));
        }
        return TextGrid.read(file).tiers().entrySet().stream()
                .max(Comparator.comparing((Map.Entry<String, List<Event>> tier) ->
                                tier.getKey().matches("(?i).*(phon|segment|mau).*"))
                        .thenComparingLong(tier -> tier.getValue().stream()
                                .filter(event -> event.duration() > 0)
                                .count()))
                .map(Map.Entry::getValue)
                .orElse(List.of());
    }

    /** The text is in the first of the {@code preferred} or the usual columns that holds any. */
    public static List<Event> table(Path file, List<String> preferred) {
        Table table = Table.read(file, "onset");
        String label = Stream.concat(preferred.stream(), TEXTS.stream())
                .filter(column ->
                        table.rows().stream().anyMatch(row -> !row.text(column).isEmpty()))
                .findFirst()
                .orElse("text");
        return table.rows().stream()
                .map(row -> {
                    double onset = row.number("onset").orElse(Double.NaN);
                    double duration = row.number("duration")
                            .orElseGet(() -> row.number("offset").orElse(onset) - onset);
                    return new Event(onset, duration, row.text(label), row.place());
                })
                .toList();
    }
}
