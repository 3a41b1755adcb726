package org.neuroengine.speech.internal.data;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.formats.internal.tree.Epochs;
import org.neuroengine.speech.internal.data.description.Description;
import org.neuroengine.speech.internal.data.description.Descriptions;
import org.neuroengine.speech.internal.data.description.Located;
import org.neuroengine.speech.internal.data.description.Part;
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
            "trial",
            "index",
            "tier",
            "part",
            "simulated");

    private final Path file;
    private final Table table;
    private final DataSet.Defaults defaults;
    private final Catalogue catalogue;
    private final String defaultBlock;
    private final boolean hasBlocks;
    private final boolean hasParts;

    /** The rows that name each recording and series. */
    private final Map<List<String>, List<Table.Row>> uses = new HashMap<>();

    private final Map<Path, DataSet.Defaults> fileDefaults = new HashMap<>();

    /** By folder, since recognising a layout takes a while. */
    private final Map<Path, Map<Path, Description>> described = new HashMap<>();

    private final EpochFinder finder;

    TrialTable(Path file, String defaultBlock, DataSet.Defaults defaults, Catalogue catalogue, Context context) {
        this.file = file;
        this.defaults = defaults;
        this.catalogue = catalogue;
        this.defaultBlock = defaultBlock;
        table = Table.read(file, KEY);
        if (table.rows().isEmpty()) {
            throw new BadInputException("%s: there are no trials under its header.", file);
        }
        for (Table.Row row : table.rows()) {
            uses.computeIfAbsent(target(row), target -> new ArrayList<>()).add(row);
        }
        finder = new EpochFinder(file, table, catalogue);
        hasBlocks = table.rows().stream().anyMatch(row -> !row.text("block").isEmpty());
        List<Table.Row> strangers = table.rows().stream()
                .filter(row -> Part.named(row.text("part")).isEmpty())
                .toList();
        hasParts = strangers.isEmpty();
        List<String> unknown = table.columns().stream()
                .filter(name -> !name.isEmpty() && !COLUMNS.contains(name))
                .toList();
        if (!unknown.isEmpty()) {
            context.notice(
                    "%s: ignoring the columns %s. Those read are %s.",
                    file.getFileName(), Names.list(unknown), String.join(", ", COLUMNS));
        }
        if (!hasParts) {
            context.notice(
                    "%s: its part is %s, and not train, test or unlabelled, so the column part is ignored.",
                    strangers.get(0).place(), strangers.get(0).text("part"));
        }
    }

    private static List<String> target(Table.Row row) {
        return List.of(row.text(KEY), row.text("series"));
    }

    /** None if the table is at fault, which reading its trials will say. */
    static Optional<Path> firstRecording(Path file) {
        try {
            return Table.read(file, KEY).rows().stream().findFirst().map(row -> path(file, row, KEY));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    void addTo(TrialList list) {
        for (Table.Row row : chosen()) {
            list.attempt(() -> add(row, list));
        }
    }

    private List<Table.Row> chosen() {
        DataSet.Choices choices = defaults.choices();
        if (!choices.acquisition().isEmpty() || !choices.window().isEmpty()) {
            catalogue.notice(file, "--acquisition and --window do nothing for a trial table");
        }
        if (!defaults.options().label().isEmpty()) {
            catalogue.notice(
                    file, "--label-column does nothing for a trial table, whose labels are in its column text");
        }
        if (choices.task().isEmpty()) {
            return table.rows();
        }
        List<Table.Row> rows = table.rows().stream()
                .filter(row -> row.text("task").equalsIgnoreCase(choices.task()))
                .toList();
        if (rows.isEmpty() && table.columns().contains("task")) {
            throw new BadInputException("%s: no row has the task %s. Correct --task.", file, choices.task());
        }
        if (rows.isEmpty()) {
            catalogue.notice(file, "it has no column task, so --task does nothing");
        }
        return rows.isEmpty() ? table.rows() : rows;
    }

    private void add(Table.Row row, TrialList list) {
        List<Table.Row> fellows = uses.getOrDefault(target(row), List.of());
        Listing listing = listing(row, fellows);
        if (fellows.size() == 1
                && namesOnlyAFile(row)
                && catalogue.entry(listing).epochs() != null) {
            addAllInside(row, listing, list);
            return;
        }
        Optional<EpochFinder.Pointed> epoch = finder.find(row, listing, fellows);
        Listing read = epoch.map(EpochFinder.Pointed::listing).orElse(listing);
        List<Source> sources = epoch.isPresent()
                ? List.of(catalogue.epoch(read, epoch.get().epoch(), row.place()))
                : catalogue.stretches(listing, row.place());
        requireTimes(row, epoch.isPresent() ? epoch.get().fellows() : fellows, sources.get(0));
        Epochs epochs = catalogue.entry(read).epochs();
        if (epoch.isPresent() && epochs != null && epochs.isBad(epoch.get().epoch())) {
            list.leaveOut(TrialList.MARKED_BAD, row.place());
            return;
        }
        Session session = session(row);
        Part part = part(row);
        OptionalDouble onset = row.number("onset");
        OptionalDouble duration = row.number("duration");
        if (onset.isEmpty() && duration.isEmpty() && row.text("text").isEmpty()) {
            for (Source source : sources) {
                list.add(new Trial(source, source.extent(), "", session, row.place(), part, List.of()));
            }
            return;
        }
        Contents contents = catalogue.entry(read).contents();
        Event event = new Event(onset.orElse(0), duration.orElse(0), row.text("text"), row.place());
        if (onset.isPresent()) {
            event = contents.placed(event, sources.get(0).rate());
        }
        if (duration.isEmpty()) {
            double rest = sources.get(sources.size() - 1).extent().end() - event.onset();
            event = event.at(event.onset(), rest > 0 ? rest : Double.NaN);
        }
        list.placed(contents, sources, event, session).ifPresent(trial -> list.add(trial.published(part, List.of())));
    }

    private static boolean namesOnlyAFile(Table.Row row) {
        return Stream.of("text", "onset", "duration", "trial", "index", "series")
                .allMatch(column -> row.text(column).isEmpty());
    }

    /** With the text that the file gives them. */
    private void addAllInside(Table.Row row, Listing listing, TrialList list) {
        Map<String, String> columns = new HashMap<>(row.cells());
        columns.values().removeIf(String::isEmpty);
        DataSet.Defaults own = new DataSet.Defaults(catalogue.rate(listing, row.place()), listing.options());
        RecordingTrials.Setting setting =
                new RecordingTrials.Setting(Description.PLAIN, own, null, null, catalogue, list);
        new RecordingTrials(
                        setting,
                        new Item(listing.file(), listing.name(), columns, part(row), ""),
                        listing,
                        defaultBlock)
                .add();
    }

    private Part part(Table.Row row) {
        return hasParts ? Part.named(row.text("part")).orElseThrow() : Part.NONE;
    }

    private Listing listing(Table.Row row, List<Table.Row> fellows) {
        Path recording = path(file, row, KEY);
        if (recording == null) {
            throw new BadInputException("%s: it names no recording.", row.place());
        }
        DataSet.Defaults own = fileDefaults.computeIfAbsent(recording, this::defaultsFor);
        ReadOptions options = own.options().withTrials(row.text("series").isEmpty() ? fellows.size() : 0);
        options = row.text("series").isEmpty() ? options : options.withSeries(row.text("series"));
        options = row.text("tier").isEmpty() ? options : options.withTier(row.text("tier"));
        boolean simulated = !row.text("simulated").matches("(?i)|no|false|0");
        return new Listing(
                recording,
                String.valueOf(recording.getFileName()),
                options,
                row.text("series"),
                row.number("rate"),
                own.rate(),
                new Listing.Companions(path(file, row, "audio"), 0, path(file, row, "phonemes"), simulated));
    }

    /** A public data set's files need no rate or series in the table. */
    private DataSet.Defaults defaultsFor(Path recording) {
        Path folder = recording.resolve("..").normalize();
        Optional<Description> known = Optional.ofNullable(
                described.computeIfAbsent(folder, TrialTable::describedIn).get(recording));
        known.ifPresent(description -> catalogue.notice(
                file,
                "its files are laid out as in " + description.title()
                        + ", which gives any rate, series or layout that it leaves open"));
        return known.map(defaults::or).orElse(defaults);
    }

    private static Map<Path, Description> describedIn(Path folder) {
        Map<Path, Description> files = new HashMap<>();
        Optional<Located> set = Descriptions.around(folder);
        for (Located.Entry entry : set.map(Located::entries).orElse(List.of())) {
            files.put(entry.file(), set.orElseThrow().description());
        }
        return files;
    }

    /** A row may leave out its times only if it has its recording to itself. */
    private void requireTimes(Table.Row row, List<Table.Row> fellows, Source source) {
        boolean shared = fellows.size() > 1;
        boolean hasOnset = row.number("onset").isPresent();
        boolean hasDuration = row.number("duration").isPresent();
        if (shared
                && !hasOnset
                && fellows.stream().allMatch(other -> other.text("onset").isEmpty())) {
            Table.Row other = fellows.get(fellows.get(0).equals(row) ? 1 : 0);
            throw new BadInputException(
                    "%s: it lists all of %s, and so does %s. Remove one, or give each an onset and a duration.",
                    row.place(),
                    source.name(),
                    other.place().substring(other.place().lastIndexOf("line ")));
        }
        if (!hasOnset && (shared || (hasDuration && table.columns().contains("onset")))) {
            throw new BadInputException(
                    "%s: it has no onset, so the trial cannot be placed in %s.", row.place(), row.text(KEY));
        }
        if (!hasDuration && shared) {
            throw new BadInputException(
                    "%s: it has no duration, and %s holds several trials.", row.place(), row.text(KEY));
        }
    }

    private Session session(Table.Row row) {
        if (hasBlocks && row.text("block").isEmpty()) {
            throw new BadInputException("%s: it has no block, though other rows do.", row.place());
        }
        String block = hasBlocks ? Split.blockName(row.text("block")) : defaultBlock;
        return new Session(row.text("subject"), row.text("day"), row.text("task"), block);
    }

    /** Tables made on Windows have backslashes, and macOS may spell an accent in two characters. */
    private static @Nullable Path path(Path file, Table.Row row, String column) {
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
                    .filter(found -> Files.exists(
                            found, LinkOption.NOFOLLOW_LINKS)) // its reader names a link that leads nowhere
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
