package org.neuroengine.speech.internal.data;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.bids.Bids;
import org.neuroengine.formats.internal.labels.Labels;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.work.Context;

/** Turns the DATA of a command into trials. */
public final class DataSet {
    /** What the simulator writes in the sidecars of a BIDS folder. */
    public static final String SIMULATED_MAKER = "neuroengine simulate";

    private final Catalogue catalogue;
    private final Context context;
    private final Consumer<BadInputException> problems;
    private final List<Trial> trials = new ArrayList<>();
    private int blocks;

    /** For recordings that leave things open; {@code rate} is for those that come with none. */
    public record Defaults(@Nullable Double rate, ReadOptions options) {}

    private DataSet(Defaults defaults, Context context, Consumer<BadInputException> problems) {
        catalogue = new Catalogue(defaults, context);
        this.context = context;
        this.problems = problems;
    }

    /** Stops at the first bad trial. */
    public static List<Trial> read(List<Path> data, Defaults defaults, Context context) {
        return read(data, defaults, context, problem -> {
            throw problem;
        });
    }

    /** Hands each bad trial to {@code problems} and goes on. */
    public static List<Trial> read(
            List<Path> data, Defaults defaults, Context context, Consumer<BadInputException> problems) {
        DataSet set = new DataSet(defaults, context, problems);
        data.forEach(set::add);
        return List.copyOf(set.trials);
    }

    /** Each stretch of one recording, whatever its events. */
    public static List<Source> stretches(Path file, Defaults defaults, Context context) {
        return new Catalogue(defaults, context).sources(listing(file), file.toString());
    }

    public static boolean isTrialTable(Path file) {
        return isText(file) && Table.hasColumn(file, TrialTable.KEY);
    }

    private static boolean isText(Path file) {
        return List.of("csv", "tsv", "txt").contains(FileNames.extension(file));
    }

    private void add(Path path) {
        if (Files.isDirectory(path)) {
            members(path).forEach(this::add);
        } else if (isTrialTable(path)) {
            trials.addAll(new TrialTable(path, String.valueOf(++blocks), catalogue, context).trials(problems));
        } else {
            blocks++;
            attempt(() -> addRecording(path));
        }
    }

    private void attempt(Runnable work) {
        try {
            work.run();
        } catch (BadInputException e) {
            problems.accept(e);
        }
    }

    /** A folder's trial table; else its BIDS recordings; else its recordings, among which WAV and text count only if there is nothing else. */
    private static List<Path> members(Path folder) {
        List<Path> files = FileNames.children(folder).stream()
                .filter(file -> !Files.isDirectory(file) && Recordings.hasReader(file))
                .toList();
        return Stream.<Supplier<Stream<Path>>>of(
                        () -> files.stream()
                                .filter(file ->
                                        isText(file) && FileNames.stem(file).equalsIgnoreCase("trials"))
                                .sorted(Comparator.reverseOrder())
                                .limit(1),
                        () -> Bids.recordings(folder).stream(),
                        () -> files.stream().filter(DataSet::isTrialTable),
                        () -> files.stream()
                                .filter(file -> !isText(file)
                                        && !FileNames.extension(file).equals("wav")),
                        () -> files.stream().filter(file -> !isText(file)),
                        () -> files.stream().filter(file -> !Labels.isLabels(file)))
                .map(kind -> kind.get()
                        .sorted(Comparator.comparing(Path::toString, Names.NATURAL))
                        .toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        Files.exists(folder.resolve(Bids.DESCRIPTION))
                                ? "%s: this BIDS folder has no iEEG signal files. Have they been downloaded?"
                                : "%s: there is no trial table and no recording in this folder.",
                        folder));
    }

    /** With the audio and phonemes that lie beside it under its name. */
    private static Catalogue.Listing listing(Path path) {
        Path file = path.toAbsolutePath().normalize();
        String base = FileNames.stem(file).replaceFirst("_ieeg$", "");
        Function<List<String>, Optional<Path>> beside = endings -> endings.stream()
                .map(ending -> file.resolveSibling(base + ending))
                .filter(other -> !other.equals(file) && Files.exists(other))
                .findFirst();
        return new Catalogue.Listing(
                file,
                "",
                OptionalDouble.empty(),
                beside.apply(List.of("_audio.wav", ".wav")).orElse(null),
                beside.apply(List.of("_phonemes.tsv", "-phonemes.tsv", ".TextGrid"))
                        .orElse(null),
                Bids.isRecording(file)
                        && Bids.field(file, "Manufacturer").asText().equals(SIMULATED_MAKER));
    }

    /** Its events that last a while are its trials. With none, each stretch is one. */
    private void addRecording(Path path) {
        Catalogue.Listing listing = listing(path);
        List<Source> sources = catalogue.sources(listing, path.toString());
        Map<String, String> entities = Bids.isRecording(path) ? Bids.entities(path) : Map.of();
        Session session = new Session(
                entities.getOrDefault("sub", ""),
                entities.getOrDefault("ses", ""),
                entities.getOrDefault("task", ""),
                String.valueOf(blocks));
        List<Event> events = catalogue.contents(listing).events();
        List<Event> lasting = events.stream()
                .filter(event -> Double.isNaN(event.onset())
                        || event.duration() < 0
                        || event.duration() > 1.5 / sources.get(0).rate())
                .toList();
        if (lasting.size() < events.size()) {
            context.notice(
                    "%s: %d events have no duration, so they are not trials.",
                    path.getFileName(), events.size() - lasting.size());
        }
        if (lasting.isEmpty()) {
            sources.forEach(source -> trials.add(Trial.whole(source, session)));
        }
        for (Event event : lasting) {
            String place = event.place().contains(", line ") ? event.place() : path + ", " + event.place();
            attempt(() -> trials.add(Catalogue.trial(
                    sources, new Event(event.onset(), event.duration(), event.text(), place), session)));
        }
    }
}
