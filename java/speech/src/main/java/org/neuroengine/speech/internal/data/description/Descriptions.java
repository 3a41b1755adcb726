package org.neuroengine.speech.internal.data.description;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Names;

/** Reads a description, and recognises the public data sets by their layout. */
public final class Descriptions {
    public static final List<String> BUILT_IN = List.of(
            "willett", "card", "verwoert", "bouchard", "podcast", "ds003688", "gaddy", "gaddy-closed", "metzger");

    /** How far above and below the path that was given a data set's root may be. */
    private static final int LEVELS = 4;

    private static final int MAX_FOLDERS = 500;
    private static final Map<String, Description> PARSED = parsed();

    private Descriptions() {}

    private static Map<String, Description> parsed() {
        Map<String, Description> parsed = new LinkedHashMap<>();
        BUILT_IN.forEach(name -> parsed.put(name, Description.parse(text(name), name)));
        return parsed;
    }

    /** A built-in description with its comments. */
    public static String text(String name) {
        return Documents.resource(Descriptions.class, name + ".yaml");
    }

    /** With the folder filled in, so that it can be saved anywhere. */
    public static String text(Located found) {
        String folder = "folder: " + Documents.json(found.root().toString());
        return text(found.name()).replaceFirst("(?m)^folder: .*", Matcher.quoteReplacement(folder));
    }

    public static boolean isDescription(Path file) {
        return FileNames.extension(file).matches("ya?ml") && !Files.isDirectory(file);
    }

    /** A description that names no folder is in the data set's root, or in a folder that was unpacked around it. */
    public static Located read(Path file) {
        Description description = Description.parse(TextFile.read(file), file.toString());
        Path folder;
        try {
            String home = Matcher.quoteReplacement(System.getProperty("user.home"));
            String typed = description.folder().replace('\\', '/').replaceFirst("^~(?=/|$)", home);
            folder = absolute(absolute(file).resolveSibling(typed));
        } catch (InvalidPathException e) {
            throw new BadInputException("%s: its folder cannot be a path here.", file);
        }
        Located here = new Located(file.toString(), description, folder, folder);
        if (!here.entries().isEmpty()) {
            return here;
        }
        List<Located> found =
                description.recognise().isEmpty() ? List.of() : below(folder, Map.of(file.toString(), description));
        if (found.size() != 1) {
            throw new BadInputException(
                    "%s: no file in %s is like %s. Correct folder or files.",
                    file,
                    folder,
                    Names.list(description.files().stream()
                            .map(Description.Files::path)
                            .toList()));
        }
        return found.get(0);
    }

    private static Path absolute(Path path) {
        return path.toAbsolutePath().normalize();
    }

    /** The built-in description of the data set that a folder is, or that a folder or file is a piece of. */
    public static Optional<Located> around(Path path) {
        Path within = absolute(path);
        Path root = within;
        for (int level = 0; level <= LEVELS && root != null; level++) {
            List<Located> found = at(root, within, PARSED);
            if (!found.isEmpty()) {
                return Optional.of(only(path, found));
            }
            root = root.getParent();
        }
        return Optional.empty();
    }

    /** The built-in description of the one data set that was unpacked somewhere in a folder. */
    public static Optional<Located> inside(Path folder) {
        List<Located> found = below(absolute(folder), PARSED);
        return found.isEmpty() ? Optional.empty() : Optional.of(only(folder, found));
    }

    private static Located only(Path path, List<Located> found) {
        if (found.size() > 1) {
            List<String> places = found.stream()
                    .map(each -> each.name() + " in " + each.root())
                    .toList();
            throw new BadInputException("%s: it holds several data sets. Name one: %s.", path, Names.list(places));
        }
        return found.get(0);
    }

    private static List<Located> at(Path root, Path within, Map<String, Description> descriptions) {
        List<Located> found = new ArrayList<>();
        for (Map.Entry<String, Description> each : descriptions.entrySet()) {
            Located candidate = new Located(each.getKey(), each.getValue(), root, within);
            if (candidate.fits()) {
                found.add(candidate);
            }
        }
        return found;
    }

    private static List<Located> below(Path top, Map<String, Description> descriptions) {
        List<Located> found = new ArrayList<>();
        List<Path> folders = new ArrayList<>(subfolders(top));
        for (int i = 0; i < Math.min(MAX_FOLDERS, folders.size()); i++) {
            Path folder = folders.get(i);
            List<Located> here = at(folder, folder, descriptions);
            found.addAll(here);
            if (here.isEmpty() && folder.getNameCount() - top.getNameCount() < LEVELS) {
                folders.addAll(subfolders(folder));
            }
        }
        return found;
    }

    /** In natural order, without what BIDS keeps beside the data and what macOS adds to an archive. */
    public static List<Path> subfolders(Path folder) {
        List<Path> folders = new ArrayList<>();
        for (Path child : Files.isDirectory(folder) ? FileNames.children(folder) : List.<Path>of()) {
            boolean aside = String.valueOf(child.getFileName()).matches("derivatives|sourcedata|stimuli|code|__MACOSX");
            if (!aside && Files.isDirectory(child) && Files.isReadable(child)) {
                folders.add(child);
            }
        }
        folders.sort((a, b) -> Names.NATURAL.compare(a.toString(), b.toString()));
        return folders;
    }
}
