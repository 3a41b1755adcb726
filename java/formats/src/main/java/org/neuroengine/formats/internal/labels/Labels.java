package org.neuroengine.formats.internal.labels;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.LabelColumn;
import org.neuroengine.formats.internal.text.Table;

/** Events from a TextGrid, or from a table with an onset and a duration or offset. */
public final class Labels {
    private static final Pattern PHONE_TIER = Pattern.compile("(?i).*(phon|segment|mau).*");

    private Labels() {}

    public static boolean isTextGrid(Path file) {
        return FileNames.extension(file).equals("textgrid");
    }

    public static boolean isLabels(Path file) {
        return isTextGrid(file) || (FileNames.extension(file).matches("[ct]sv|txt") && Table.hasColumn(file, "onset"));
    }

    /** From a table, or from the only tier of a TextGrid that could hold them. */
    public static List<Event> phonemes(Path file) {
        return phonemes(file, "", notice -> {});
    }

    /**
     * From a table, or from the {@code tier} of a TextGrid; if that is empty, from the only one that could hold them.
     *
     * @param notices is told what was taken and what was passed over
     */
    public static List<Event> phonemes(Path file, String tier, Consumer<String> notices) {
        if (isTextGrid(file)) {
            return phoneTier(file, TextGrid.read(file).tiers(), tier, notices);
        }
        return LabelColumn.preferring(table(file), List.of("phoneme", "phone"));
    }

    private static List<Event> phoneTier(
            Path file, Map<String, List<Event>> tiers, String wanted, Consumer<String> notices) {
        if (!wanted.isEmpty()) {
            return tier(file, tiers, wanted);
        }
        List<String> filled = new ArrayList<>();
        for (Map.Entry<String, List<Event>> tier : tiers.entrySet()) {
            if (tier.getValue().stream().anyMatch(event -> event.duration() > 0)) {
                filled.add(tier.getKey());
            }
        }
        List<String> plausible =
                filled.stream().filter(PHONE_TIER.asMatchPredicate()).toList();
        if (plausible.isEmpty()) {
            plausible = finest(tiers, filled);
        }
        if (plausible.size() > 1) {
            throw new BadInputException(
                    "%s: several tiers could hold the phonemes. Choose one with --tier: %s.",
                    file, String.join(", ", plausible));
        }
        if (plausible.isEmpty()) {
            return List.of();
        }
        if (filled.size() > 1) {
            notices.accept("took the phonemes from the tier %s; --tier chooses among %s"
                    .formatted(plausible.get(0), String.join(", ", filled)));
        }
        return tier(file, tiers, plausible.get(0));
    }

    /** The tier with most intervals, and each that it does not subdivide, which may be another speaker's. */
    private static List<String> finest(Map<String, List<Event>> tiers, List<String> names) {
        List<Event> most = List.of();
        for (String name : names) {
            List<Event> tier = tiers.getOrDefault(name, List.of());
            most = tier.size() > most.size() ? tier : most;
        }
        List<String> finest = new ArrayList<>();
        for (String name : names) {
            List<Event> tier = tiers.getOrDefault(name, List.of());
            if (tier.size() == most.size() || !subdivides(most, tier)) {
                finest.add(name);
            }
        }
        return finest;
    }

    /** Whether most of the coarse intervals hold the middle of a fine one. */
    private static boolean subdivides(List<Event> fine, List<Event> coarse) {
        TreeSet<Double> middles = new TreeSet<>();
        fine.forEach(event -> middles.add(event.onset() + event.duration() / 2));
        int holding = 0;
        for (Event interval : coarse) {
            Double next = middles.ceiling(interval.onset());
            holding += next != null && next <= interval.onset() + interval.duration() ? 1 : 0;
        }
        return 2 * holding > coarse.size();
    }

    /** The name may be in any case. */
    private static List<Event> tier(Path file, Map<String, List<Event>> tiers, String wanted) {
        List<String> alike =
                tiers.keySet().stream().filter(wanted::equalsIgnoreCase).toList();
        List<Event> tier = tiers.get(alike.size() == 1 ? alike.get(0) : wanted);
        if (tier == null) {
            throw new BadInputException(
                    "%s: it has no tier %s. It has: %s.", file, wanted, String.join(", ", tiers.keySet()));
        }
        return tier;
    }

    /** A tier of a TextGrid, or a table with its text from a column. With no name, the only plausible one. */
    public static List<Event> events(Path file, String tierOrColumn, Consumer<String> notices) {
        if (!isTextGrid(file)) {
            return LabelColumn.apply(table(file), tierOrColumn, file, notices);
        }
        Map<String, List<Event>> tiers = TextGrid.read(file).tiers();
        if (tierOrColumn.isEmpty() && tiers.size() != 1) {
            throw new BadInputException("%s: name one of its tiers: %s.", file, String.join(", ", tiers.keySet()));
        }
        return tier(
                file, tiers, tierOrColumn.isEmpty() ? tiers.keySet().iterator().next() : tierOrColumn);
    }

    /** The rows of a table with an onset or start, and a duration, offset or end. */
    public static List<Event> table(Path file) {
        boolean starts = !Table.hasColumn(file, "onset") && Table.hasColumn(file, "start");
        return starts ? table(file, "start", "end") : table(file, "onset", "offset");
    }

    /** The rows of a table whose times are in the given columns. A column named duration wins over {@code end}. */
    public static List<Event> table(Path file, String start, String end) {
        List<Event> events = new ArrayList<>();
        for (Table.Row row : Table.read(file, start).rows()) {
            double onset = row.number(start).orElse(Double.NaN);
            OptionalDouble stated = row.number("duration");
            double duration =
                    stated.isPresent() ? stated.getAsDouble() : row.number(end).orElse(onset) - onset;
            events.add(new Event(onset, duration, "", row.place(), row.cells()));
        }
        return LabelColumn.provisional(events);
    }
}
