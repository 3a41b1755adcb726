package org.neuroengine.formats.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.neuroengine.formats.BadInputException;

/** The formats of the field that have no reader here, each with a way to convert it. */
public enum UnreadFormat {
    MEF3(
            "MEF3",
            "mefd|timd|segd|tdat",
            "Read it with pymef or FieldTrip's ft_preprocessing, and save it as NWB or a MAT file"),
    FIF("FIF", "fif|fif\\.gz", withMne("read_raw_fif")),
    ZARR("Zarr", "zarr", "Open it with hdmf-zarr's NWBZarrIO, and write it as HDF5 with pynwb's NWBHDF5IO.export"),
    XDF("XDF", "xdfz?|xdf\\.gz", "Import it into EEGLAB with the xdfimport plug-in, and save it as a .set file"),
    TDT("TDT", "tsq|tev|tbk|sev", "Convert it to NWB with NeuroConv's TdtRecordingInterface"),
    PERSYST("Persyst", "lay", withMne("read_raw_persyst")),
    NIHON_KOHDEN("Nihon Kohden", "21e|pnt", withMne("read_raw_nihon")),
    NEURALYNX("Neuralynx", "ncs", withMne("read_raw_neuralynx")),
    MICROMED("Micromed", "trc", "Read it with FieldTrip's ft_preprocessing, and save the result as a MAT file"),
    INTAN("Intan", "rhd|rhs", "Convert it to NWB with NeuroConv's IntanRecordingInterface");

    private final String title;
    private final Pattern names;
    private final String conversion;

    UnreadFormat(String title, String extensions, String conversion) {
        this.title = title;
        this.names = Pattern.compile("(?i).*\\.(" + extensions + ")");
        this.conversion = conversion;
    }

    private static String withMne(String reader) {
        return "Convert it to BrainVision with MNE-Python: mne.io." + reader + "(PATH).export(\"NAME.vhdr\")";
    }

    /** Of a file, or of a folder that is one recording. */
    public static Optional<UnreadFormat> of(Path path) {
        for (UnreadFormat format : values()) {
            if (format.names.matcher(String.valueOf(path.getFileName())).matches()) {
                return Optional.of(format);
            }
        }
        if (Files.exists(path.resolve(".zgroup")) || Files.exists(path.resolve("zarr.json"))) {
            return Optional.of(ZARR);
        }
        return switch (FileNames.extension(path)) {
            case "dat" -> Files.exists(FileNames.sibling(path, ".lay")) ? Optional.of(PERSYST) : Optional.empty();
            case "eeg" -> isNihonKohden(path) ? Optional.of(NIHON_KOHDEN) : Optional.empty();
            default -> Optional.empty();
        };
    }

    /** BrainVision's samples have the same extension, but Nihon Kohden's start with the amplifier's model. */
    private static boolean isNihonKohden(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(7), StandardCharsets.ISO_8859_1).matches("(EEG|DAE|QI)-\\d{3}.?");
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
    }

    @Override
    public String toString() {
        return title;
    }

    public BadInputException refusal(Path path) {
        return new BadInputException("%s: this is the %s format, which is not read. %s.", path, title, conversion);
    }
}
