package org.neuroengine.formats.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.npy.Npy;
import org.neuroengine.formats.internal.text.CsvRecording;
import org.neuroengine.formats.internal.wav.Wav;

/** Opens a recording with the reader that its name calls for. */
public final class Recordings {
    private static final SortedMap<String, Opener> READERS = new TreeMap<>(Map.of(
            "npy", Npy::open,
            "wav", Wav::open,
            "csv", CsvRecording::open,
            "tsv", CsvRecording::open,
            "txt", CsvRecording::open));

    @FunctionalInterface
    private interface Opener {
        Recording open(Path file) throws IOException;
    }

    private Recordings() {}

    public static Recording open(Path file) {
        Opener reader = READERS.get(extension(file));
        try {
            if (!Files.exists(file)) {
                throw new NoSuchFileException(file.toString());
            }
            if (reader == null || !Files.isRegularFile(file)) {
                throw new BadInputException(
                        "%s: this is not a recording. Those end in .%s.", file, String.join(", .", READERS.keySet()));
            }
            return reader.open(file);
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
    }

    /** In lower case, without the dot. */
    public static String extension(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }
}
