package org.neuroengine.speech.internal.data;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.work.Context;

/** Reads a table with a row for each trial. */
final class TrialTable {
    static final String KEY = "recording";

    private static final List<String> COLUMNS = List.of(
            KEY,
            "text",
            "onset",
            "duration",
            "block",
            "subject",
            "rate",
            "audio",
            "phonemes",
            "day",
            "task",
            "series",
            "simulated");

    private final Path file;
    private final Table table;
    private final Catalogue catalogue;
    private final String defaultBlock;
    private final Map<String, Long> uses;
    private final boolean hasBlocks;

    TrialTable(Path file, String defaultBlock, Catalogue catalogue, Context context) {
        this.file = file;
        this.catalogue = catalogue;
        this.defaultBlock = defaultBlock;
        table = Table.read(file, KEY);
        if (table.rows().isEmpty()) {
            throw new BadInputException("%s: there are no trials under its header.", file);
        }
        uses = table.rows().stream().collect(Collectors.groupingBy(row -> row.text(KEY), Collectors.counting()));
        hasBlocks = table.rows().stream().anyMatch(row -> !row.text("block").isEmpty());
        List<String> unknown = table.columns().stream()
                .filter(name -> !name.isEmpty() && !COLUMNS.contains(name))
                .toList();
        if (!unknown.isEmpty()) {
            context.notice(
                    "%s: ignoring the columns %s. Those read are %s.",
                    file.getFileName(), Names.list(unknown), Names.list(COLUMNS));
        }
    }

    List<Trial> trials(Consumer<BadInputException> problems) {
        List<Trial> trials = new ArrayList<>();
        for (Table.Row row : table.rows()) {
            try {
                trials.addAll(trials(row));
            } catch (BadInputException e) {
                problems.accept(e);
            }
        }
        return trials;
    }

    private List<Trial> trials(Table.Row row) {
        Path recording = path(row, KEY);
        if (recording == null) {
            throw new BadInputException("%s: it names no recording.", row.place());
        }

        boolean simulated = !row.text("simulated").matches("(?i)|no|false|0");
        List<Source> sources = catalogue.sources(
                new Catalogue.Listing(
                        recording,
                        row.text("series"),
                        row.number("rate"),
                        path(row, "audio"),
                        path(row, "phonemes"),
                        simulated),
                row.place());
        OptionalDouble onset = row.number("onset");
        OptionalDouble duration = row.number("duration");
        boolean shared = uses.getOrDefault(row.text(KEY), 0L) > 1;
        if (onset.isEmpty()
                && (shared || (duration.isPresent() && table.columns().contains("onset")))) {
            throw new BadInputException(
                    "%s: it has no onset, so the trial cannot be placed in %s.", row.place(), row.text(KEY));
        }
        if (duration.isEmpty() && shared) {
            throw new BadInputException(
                    "%s: it has no duration, and %s holds several trials.", row.place(), row.text(KEY));
        }
        if (hasBlocks && row.text("block").isEmpty()) {
            throw new BadInputException("%s: it has no block, though other rows do.", row.place());
        }
        Session session = new Session(
                row.text("subject"),
                row.text("day"),
                row.text("task"),
                hasBlocks ? Split.blockName(row.text("block")) : defaultBlock);
        if (onset.isEmpty() && duration.isEmpty() && row.text("text").isEmpty()) {
            return sources.stream()
                    .map(source -> new Trial(source, source.extent(), "", session, row.place()))
                    .toList();
        }
        double start = onset.orElse(0);
        double rest = sources.get(sources.size() - 1).extent().end() - start;
        return List.of(Catalogue.trial(
                sources,
                new Event(start, duration.orElse(rest > 0 ? rest : Double.NaN), row.text("text"), row.place()),
                session));
    }

    /** Tables made on Windows have backslashes, and macOS may spell an accent in two characters. */
    private @Nullable Path path(Table.Row row, String column) {
        String cell = row.text(column);
        if (cell.isEmpty()) {
            return null;
        }
        String slashed = cell.replace('\\', '/');
        try {
            return Stream.of(
                            cell,
                            slashed,
                            Normalizer.normalize(slashed, Normalizer.Form.NFC),
                            Normalizer.normalize(slashed, Normalizer.Form.NFD))
                    .map(file::resolveSibling)
                    .filter(Files::exists)
                    .map(found -> found.toAbsolutePath().normalize())
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(
                            "%s: there is no file %s. Paths are relative to the table.", row.place(), cell));
        } catch (InvalidPathException e) {
            throw new BadInputException(
                    "%s: %s cannot be a file's name here. Is the system's locale UTF-8?", row.place(), cell);
        }
    }
}
