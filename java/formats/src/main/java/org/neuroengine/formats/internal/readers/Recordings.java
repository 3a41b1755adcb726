package org.neuroengine.formats.internal.readers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Described;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.UnreadFormat;
import org.neuroengine.formats.internal.bids.Bids;
import org.neuroengine.formats.internal.brainvision.BrainVision;
import org.neuroengine.formats.internal.edf.Edf;
import org.neuroengine.formats.internal.eeglab.Eeglab;
import org.neuroengine.formats.internal.fieldtrip.FieldTrip;
import org.neuroengine.formats.internal.hdf5.Hdf5Tree;
import org.neuroengine.formats.internal.mat.Mat;
import org.neuroengine.formats.internal.npy.Npy;
import org.neuroengine.formats.internal.npy.Npz;
import org.neuroengine.formats.internal.nsx.Nsx;
import org.neuroengine.formats.internal.nwb.Nwb;
import org.neuroengine.formats.internal.text.CsvRecording;
import org.neuroengine.formats.internal.tree.Variables;
import org.neuroengine.formats.internal.wav.Wav;

/** Opens a recording with the reader that its name calls for. */
public final class Recordings {
    private static final SortedMap<String, Opener> READERS = new TreeMap<>();
    private static final Set<String> PLAIN = new HashSet<>();

    static {
        READERS.putAll(Map.of("npy", Npy::open, "npz", Npz::open, "mat", Recordings::openMat, "nwb", Nwb::open));
        READERS.putAll(Map.of("h5", Hdf5Tree::open, "hdf5", Hdf5Tree::open));
        READERS.put("set", Eeglab::open);
        putPlain("wav", (file, options) -> Wav.open(file));
        putPlain("vhdr", (file, options) -> BrainVision.open(file));
        Stream.of("csv", "tsv", "txt").forEach(name -> putPlain(name, (file, options) -> CsvRecording.open(file)));
        Stream.of("edf", "bdf").forEach(name -> putPlain(name, (file, options) -> Edf.open(file)));
        IntStream.rangeClosed(1, 9).forEach(group -> putPlain("ns" + group, (file, options) -> Nsx.open(file)));
    }

    @FunctionalInterface
    private interface Opener {
        Recording open(Path file, ReadOptions options) throws IOException;
    }

    private Recordings() {}

    private static void putPlain(String extension, Opener reader) {
        READERS.put(extension, reader);
        PLAIN.add(extension);
    }

    /** Whether its format leaves the order of the axes open. */
    public static boolean hasLayouts(Path file) {
        return !PLAIN.contains(FileNames.extension(file));
    }

    /** Whether its format can hold several series to choose from. */
    public static boolean hasSeries(Path file) {
        return hasLayouts(file) && !FileNames.extension(file).equals("npy");
    }

    public static Recording open(Path file) {
        return open(file, ReadOptions.AUTO);
    }

    /** A file that is named as in BIDS comes with what its sidecars say. */
    public static Recording open(Path file, ReadOptions options) {
        Opener reader = READERS.get(FileNames.extension(file));
        try {
            if (!Files.exists(file)) {
                throw new NoSuchFileException(file.toString());
            }
            if (List.of("eeg", "vmrk").contains(FileNames.extension(file))
                    && Files.exists(FileNames.sibling(file, ".vhdr"))) {
                return open(FileNames.sibling(file, ".vhdr"), options);
            }
            if (FileNames.extension(file).equals("fdt") && Files.exists(FileNames.sibling(file, ".set"))) {
                return open(FileNames.sibling(file, ".set"), options);
            }
            Optional<UnreadFormat> unread = UnreadFormat.of(file);
            if (unread.isPresent()) {
                throw unread.get().refusal(file);
            }
            if (reader == null || !Files.isRegularFile(file)) {
                throw new BadInputException(
                        "%s: this is not a recording. Those end in .%s.", file, String.join(", .", READERS.keySet()));
            }
            Recording recording = reader.open(file, options);
            try {
                return Bids.isRecording(file)
                        ? new Described(recording, Bids.describe(file, recording.contents()))
                        : recording;
            } catch (RuntimeException e) {
                recording.close();
                throw e;
            }
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
    }

    /** A toolbox's structure gives its arrays roles. Anything else is taken as it comes. */
    private static Recording openMat(Path file, ReadOptions options) throws IOException {
        return Mat.read(file, root -> {
            Optional<Recording> known = FieldTrip.open(file, root, options);
            if (known.isEmpty()) {
                known = Eeglab.open(file, root, options);
            }
            return known.isPresent() ? known.get() : Variables.open(file, "mat", root, options);
        });
    }

    public static boolean hasReader(Path file) {
        return READERS.containsKey(FileNames.extension(file));
    }
}
