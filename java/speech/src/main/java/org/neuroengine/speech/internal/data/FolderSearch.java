package org.neuroengine.speech.internal.data;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.UnreadFormat;
import org.neuroengine.formats.internal.bids.Bids;
import org.neuroengine.formats.internal.labels.Labels;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.speech.internal.data.description.Descriptions;
import org.neuroengine.speech.internal.data.description.Located;
import org.neuroengine.speech.internal.support.settings.Names;

/** Decides what a path that is given as DATA stands for, and says what it passed over. */
final class FolderSearch {
    private static final Comparator<Path> NATURAL = Comparator.comparing(Path::toString, Names.NATURAL);
    private static final int MAX_WRAPPERS = 4;

    /** Texts that come with a download, and are never recordings. */
    private static final Pattern PAPERWORK = Pattern.compile(
            "(?i)(.*(read_?me|licen[cs]e|manifest|(check|md5|sha\\d*)sum).*|changes)\\.txt|participants\\.tsv");

    private final Path folder;
    private final Consumer<String> notices;
    private final List<Path> children;
    private final List<Path> readable;

    /** A described data set, or else trial tables and recordings, which DANDI keeps in a folder for each subject. */
    record Found(@Nullable Located described, List<Path> files, boolean bySubject) {
        static Found of(List<Path> files) {
            return new Found(null, files, false);
        }

        static Found of(Located described) {
            return new Found(described, List.of(), false);
        }
    }

    private FolderSearch(Path folder, Consumer<String> notices) {
        this.folder = folder;
        this.notices = notices;
        children = FileNames.children(folder).stream().sorted(NATURAL).toList();
        readable = children.stream()
                .filter(file -> !Files.isDirectory(file) && Recordings.hasReader(file))
                .toList();
    }

    static Found find(Path path, Consumer<String> notices) {
        if (Descriptions.isDescription(path)) {
            return Found.of(Descriptions.read(path));
        }
        if (Files.isDirectory(path) && UnreadFormat.of(path).isEmpty()) {
            return new FolderSearch(path, notices).find(0);
        }
        Optional<Located> around = DataSet.isTrialTable(path) ? Optional.empty() : Descriptions.around(path);
        return around.map(Found::of).orElse(Found.of(List.of(path)));
    }

    /** What the user wrote for this folder comes first, then what is known of its layout, then whatever lies in it. */
    private Found find(int depth) {
        List<Path> tables = those(DataSet::isTrialTable);
        List<Path> named = tables.stream()
                .filter(file -> FileNames.stem(file).equalsIgnoreCase("trials"))
                .toList();
        if (!named.isEmpty()) {
            return Found.of(List.of(mainTable(named, tables)));
        }
        for (Path file : children) {
            if (Descriptions.isDescription(file) && FileNames.stem(file).equalsIgnoreCase("dataset")) {
                return Found.of(Descriptions.read(file));
            }
        }
        List<Path> bids = Bids.recordings(folder).stream().sorted(NATURAL).toList();
        if (!tables.isEmpty() && bids.isEmpty()) {
            return Found.of(tables);
        }
        passOver(tables, "its BIDS recordings");
        if (!bids.isEmpty()) {
            Bids.passedOver(folder).forEach(notice -> notices.accept(folder + ": " + notice + "."));
        }
        Optional<Located> known = Descriptions.around(folder);
        if (known.isPresent()) {
            return Found.of(known.get());
        }
        if (!bids.isEmpty()) {
            return Found.of(bids);
        }
        Optional<Found> unpacked = those(FolderSearch::isSure).isEmpty() ? dataSetBelow(depth) : Optional.empty();
        if (unpacked.isPresent()) {
            passOver(those(file -> !isPaperwork(file)), "the data set in its folders");
            return unpacked.get();
        }
        List<Path> recordings = recordings();
        return recordings.isEmpty() ? onlyFolder(depth) : Found.of(recordings);
    }

    /** Plain HDF5, WAV and text may be anything. */
    private static boolean isSure(Path file) {
        return !FileNames.extension(file).matches("h5|hdf5|wav|[ct]sv|txt");
    }

    private static boolean isPaperwork(Path file) {
        return PAPERWORK.matcher(String.valueOf(file.getFileName())).matches();
    }

    private List<Path> those(Predicate<Path> kind) {
        return readable.stream().filter(kind).toList();
    }

    /** A table that was saved in two forms is one table. */
    private Path mainTable(List<Path> named, List<Path> tables) {
        Path main = named.get(named.size() - 1);
        for (Path other : named.subList(0, named.size() - 1)) {
            if (!cells(other).equals(cells(main))) {
                throw new BadInputException(
                        "%s: %s and %s differ. Give the one to use as DATA.",
                        folder, other.getFileName(), main.getFileName());
            }
        }
        passOver(tables.stream().filter(table -> !named.contains(table)).toList(), String.valueOf(main.getFileName()));
        return main;
    }

    private static List<Map<String, String>> cells(Path table) {
        return Table.read(table, TrialTable.KEY).rows().stream()
                .map(Table.Row::cells)
                .toList();
    }

    /** Each kind of file counts only where there is nothing surer. */
    private List<Path> recordings() {
        List<Path> sure = those(FolderSearch::isSure);
        List<Path> hdf5 = those(file -> FileNames.extension(file).matches("h5|hdf5"));
        List<Path> sounds = those(file -> FileNames.extension(file).equals("wav"));
        List<Path> texts = those(file -> DataSet.isText(file) && !isPaperwork(file) && !Labels.isLabels(file));
        List<Path> unread = children.stream()
                .filter(file -> UnreadFormat.of(file).isPresent())
                .toList();
        if (sure.isEmpty() && hdf5.isEmpty() && !unread.isEmpty()) { // the WAV files are then its microphones
            throw UnreadFormat.of(unread.get(0)).orElseThrow().refusal(unread.get(0));
        }
        for (List<Path> kind : List.of(sure, hdf5, sounds, texts)) {
            if (!kind.isEmpty()) {
                List<Path> taken = distinct(kind);
                passOver(
                        others(taken, unread),
                        taken.size() == 1 ? "" + taken.get(0).getFileName() : taken.size() + " recordings");
                return taken;
            }
        }
        return List.of();
    }

    /** One recording in two formats would be trained and tested on. An EEGLAB file is taken to be made from the other. */
    private List<Path> distinct(List<Path> files) {
        Map<String, Path> byStem = new HashMap<>();
        for (Path file : files) {
            Path twin = isEeglab(file) ? null : byStem.put(FileNames.stem(file), file);
            if (twin != null) {
                throw new BadInputException(
                        "%s: %s and %s look like one recording. Give the files to use as DATA.",
                        folder, twin.getFileName(), file.getFileName());
            }
        }
        return files.stream()
                .filter(file -> !isEeglab(file) || !byStem.containsKey(FileNames.stem(file)))
                .toList();
    }

    private static boolean isEeglab(Path file) {
        return FileNames.extension(file).equals("set");
    }

    /** What might have been a recording or its labels, and goes with none that is taken. */
    private List<Path> others(List<Path> taken, List<Path> unread) {
        Set<Path> used = new HashSet<>();
        for (Path recording : taken) {
            Item item = Item.plain(recording);
            used.add(item.file());
            used.addAll(item.namesakes(Item.AUDIO));
            used.addAll(item.namesakes(Item.PHONEMES));
        }
        List<Path> others = new ArrayList<>(those(file -> !used.contains(Item.absolute(file))));
        others.removeIf(file -> isPaperwork(file) || FileNames.stem(file).endsWith("electrodes"));
        others.addAll(unread);
        for (Path subfolder : Descriptions.subfolders(folder)) {
            String kind = FileNames.extension(taken.get(0));
            if (FileNames.children(subfolder).stream()
                    .anyMatch(file -> FileNames.extension(file).equals(kind))) {
                others.add(subfolder);
            }
        }
        return others;
    }

    private void passOver(List<Path> files, String taken) {
        List<String> names = new ArrayList<>();
        for (Path file : files) {
            String why = UnreadFormat.of(file)
                    .map(format -> " (" + format + " is not read)")
                    .orElse("");
            names.add(file.getFileName() + why);
        }
        if (!names.isEmpty()) {
            notices.accept("%s: took %s and passed over %s. Name a file as DATA to use it."
                    .formatted(folder, taken, Names.list(names)));
        }
    }

    /** A public data set, or DANDI's folders of subjects. */
    private Optional<Found> dataSetBelow(int depth) {
        Optional<Located> known = depth == 0 ? Descriptions.inside(folder) : Optional.empty();
        if (known.isPresent()) {
            return Optional.of(Found.of(known.get()));
        }
        List<Path> sessions = new ArrayList<>();
        for (Path subfolder : Descriptions.subfolders(folder)) {
            FileNames.children(subfolder).stream()
                    .filter(Item::isDandi)
                    .sorted(NATURAL)
                    .forEach(sessions::add);
        }
        return sessions.isEmpty() ? Optional.empty() : Optional.of(new Found(null, sessions, true));
    }

    /** A download is often unpacked into a folder or two of its own. */
    private Found onlyFolder(int depth) {
        List<Path> subfolders = Descriptions.subfolders(folder);
        if (Files.exists(folder.resolve(Bids.DESCRIPTION))) {
            throw new BadInputException(
                    "%s: this BIDS folder has no iEEG signal files. Have they been downloaded?", folder);
        }
        if (subfolders.size() == 1
                && depth < MAX_WRAPPERS
                && UnreadFormat.of(subfolders.get(0)).isEmpty()) {
            Found found = new FolderSearch(subfolders.get(0), notices).find(depth + 1);
            notices.accept("%s: took its only folder, %s."
                    .formatted(folder, subfolders.get(0).getFileName()));
            return found;
        }
        List<Path> names = subfolders.stream().map(Path::getFileName).toList();
        throw new BadInputException(
                "%s: there is no trial table and no recording in this folder.%s",
                folder,
                names.isEmpty() ? "" : " Name some of its folders (" + Names.list(names) + "), or describe them.");
    }
}
