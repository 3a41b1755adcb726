package org.neuroengine.formats.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.neuroengine.formats.BadInputException;

/** The parts of a file's name, and the files around it. */
public final class FileNames {
    private FileNames() {}

    /** In lower case, without the dot. */
    public static String extension(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }

    /** The name without its extension. */
    public static String stem(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    }

    /** The file of the same stem with another ending. */
    public static Path sibling(Path file, String ending) {
        return file.resolveSibling(stem(file) + ending);
    }

    /** What a folder holds, without hidden files, in no order. */
    public static List<Path> children(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> !String.valueOf(file.getFileName()).startsWith("."))
                    .toList();
        } catch (IOException e) {
            throw BadInputException.reading(folder, e);
        }
    }
}
