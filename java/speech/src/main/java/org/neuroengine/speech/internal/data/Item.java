package org.neuroengine.speech.internal.data;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.bids.Bids;
import org.neuroengine.speech.internal.data.description.Filter;
import org.neuroengine.speech.internal.data.description.Located;
import org.neuroengine.speech.internal.data.description.Part;
import org.neuroengine.speech.internal.data.description.PathPattern;
import org.neuroengine.speech.internal.support.settings.Names;

/**
 * One recording of a data set, before it is opened.
 *
 * @param shown its path in messages
 * @param name tells it from the data set's other files
 * @param columns what its path says, such as the subject and the day
 * @param beside the pattern of a file with further columns for its trials, or empty
 */
record Item(Path shown, String name, Map<String, String> columns, Part part, String beside) {
    /** The endings of the files that go with a recording of the same name, the surest first. */
    static final List<String> AUDIO = List.of("_audio.wav", ".wav");

    static final List<String> PHONEMES = List.of("_phonemes.tsv", "-phonemes.tsv", ".TextGrid");

    /** The columns that the keys in a BIDS name give. */
    private static final Map<String, String> ENTITIES =
            Map.of("sub", "subject", "ses", "day", "task", "task", "acq", "acquisition", "run", "run");

    static Item plain(Path file) {
        return new Item(
                file, String.valueOf(file.getFileName()), entities(file, Bids.isRecording(file)), Part.NONE, "");
    }

    /** A file that was found in its subject's folder. */
    static Item ofDandi(Path file) {
        Map<String, String> subject = Map.of("subject", Bids.entities(file).getOrDefault("sub", ""));
        return new Item(file, String.valueOf(file.getFileName()), subject, Part.NONE, "");
    }

    static List<Item> of(Located set) {
        List<Located.Entry> entries = set.entries();
        long names = entries.stream()
                .map(entry -> entry.file().getFileName())
                .distinct()
                .count();
        List<Item> items = new ArrayList<>();
        for (Located.Entry entry : entries) {
            Path file = entry.file();
            Map<String, String> columns = entities(file, Bids.isRecording(file));
            columns.putAll(entry.columns());
            Path name =
                    names == entries.size() ? file.getFileName() : set.root().relativize(file);
            Part part = Part.named(entry.rule().part()).orElseThrow();
            items.add(new Item(
                    file,
                    String.valueOf(name).replace('\\', '/'),
                    columns,
                    part,
                    entry.rule().beside()));
        }
        return items;
    }

    private static Map<String, String> entities(Path file, boolean isBids) {
        Map<String, String> columns = new HashMap<>();
        for (Map.Entry<String, String> entity : (isBids ? Bids.entities(file) : Map.<String, String>of()).entrySet()) {
            columns.put(ENTITIES.getOrDefault(entity.getKey(), entity.getKey()), entity.getValue());
        }
        return columns;
    }

    static boolean isDandi(Path file) {
        String folder = String.valueOf(absolute(file).resolve("..").normalize().getFileName());
        return folder.startsWith("sub-")
                && FileNames.extension(file).equals("nwb")
                && FileNames.stem(file).startsWith(folder);
    }

    static Path absolute(Path path) {
        return path.toAbsolutePath().normalize();
    }

    Path file() {
        return absolute(shown);
    }

    String column(String name) {
        return columns.getOrDefault(name, "");
    }

    /** By its path alone. */
    boolean fits(Filter filter) {
        return columns.keySet().containsAll(filter.columns()) && filter.holdsFor(this::column);
    }

    /** The audio and phonemes that lie beside it under its name. */
    Listing.Companions companions() {
        boolean simulated = Bids.isRecording(file())
                && Bids.field(file(), "Manufacturer").asText().equals(DataSet.SIMULATED_MAKER);
        return new Listing.Companions(namesake(AUDIO), 0, namesake(PHONEMES), simulated);
    }

    private @Nullable Path namesake(List<String> endings) {
        List<Path> found = namesakes(endings);
        return found.isEmpty() ? null : found.get(0);
    }

    List<Path> namesakes(List<String> endings) {
        String base = FileNames.stem(shown).replaceFirst("_ieeg$", "");
        List<Path> found = new ArrayList<>();
        for (String ending : endings) {
            Path other = file().resolveSibling(base + ending);
            if (!other.equals(file()) && Files.exists(other, LinkOption.NOFOLLOW_LINKS)) {
                found.add(other);
            }
        }
        return found;
    }

    /** The one file that a pattern names from this one's folder, if any. {@code <name>} is this one's, without its extension. */
    @Nullable
    Path neighbour(String pattern) {
        Map<String, String> known = new HashMap<>(columns);
        known.putIfAbsent("name", FileNames.stem(shown));
        String spelt = pattern;
        for (Map.Entry<String, String> column : known.entrySet()) { // a plain name is found without listing the folder
            spelt = spelt.replace("<" + column.getKey() + ">", column.getValue());
        }
        List<Path> found = new PathPattern(spelt)
                .find(file().resolve("..").normalize(), known).stream()
                        .map(PathPattern.Match::file)
                        .toList();
        if (found.size() > 1) {
            throw new BadInputException(
                    "%s: several files are like %s: %s. Name one in the description.",
                    shown,
                    pattern,
                    Names.list(found.stream().map(Path::getFileName).toList()));
        }
        return found.isEmpty() ? null : found.get(0);
    }
}
