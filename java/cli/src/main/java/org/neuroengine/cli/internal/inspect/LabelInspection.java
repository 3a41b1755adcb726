package org.neuroengine.cli.internal.inspect;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.labels.Labels;
import org.neuroengine.formats.internal.labels.TextGrid;

/** The events of a TextGrid's tiers, or of a table. */
public record LabelInspection(List<Row> events) implements Inspection {
    /** A time that the file does not give is null. */
    public record Row(
            @Nullable Double onset,
            @Nullable Double duration,
            String text,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) String tier) {
        static Row of(Event event, String tier) {
            return new Row(rounded(event.onset()), rounded(event.duration()), event.text(), tier);
        }

        private static @Nullable Double rounded(double seconds) {
            return Double.isFinite(seconds) ? Double.valueOf(Math.rint(seconds * 1e9) / 1e9) : null;
        }

        String line() {
            return Inspection.line(
                    "%10.3f s %8.3f s  %s%s",
                    requireNonNullElse(onset, Double.NaN),
                    requireNonNullElse(duration, Double.NaN),
                    tier.isEmpty() ? "" : tier + ": ",
                    text);
        }
    }

    public static LabelInspection of(Path file) {
        Map<String, List<Event>> tiers =
                Labels.isTextGrid(file) ? TextGrid.read(file).tiers() : Map.of("", Labels.table(file));
        return new LabelInspection(tiers.entrySet().stream()
                .flatMap(tier -> tier.getValue().stream().map(event -> Row.of(event, tier.getKey())))
                .toList());
    }

    @Override
    public String text() {
        return Inspection.line("%d events", events.size())
                + events.stream().map(Row::line).collect(Collectors.joining());
    }
}
