package org.neuroengine.formats.internal.eeglab;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.ChannelNames;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.formats.internal.binary.SampleType;
import org.neuroengine.formats.internal.mat.Mat;
import org.neuroengine.formats.internal.text.Numerals;
import org.neuroengine.formats.internal.tree.FileBytes;
import org.neuroengine.formats.internal.tree.Montage;
import org.neuroengine.formats.internal.tree.Numbers;
import org.neuroengine.formats.internal.tree.Struct;
import org.neuroengine.formats.internal.tree.Value;
import org.neuroengine.formats.internal.tree.Values;
import org.neuroengine.formats.internal.tree.Variables;

/** A struct whose {@code data} is channels by time by epochs, or the name of a file of such 32-bit floats. */
public final class Eeglab {
    private static final String SAMPLES = "data";
    private static final double MICROVOLT = 1e-6;

    private final Path file;
    private final Struct set;
    private final List<Path> files = new ArrayList<>();
    private final List<String> notices = new ArrayList<>();

    private Eeglab(Path file, Struct set) {
        this.file = file;
        this.set = set;
    }

    /** Of a .set file. */
    public static Recording open(Path file, ReadOptions options) throws IOException {
        return Mat.read(file, root -> {
            Optional<Struct> set =
                    Struct.find(file, root, options.series(), SAMPLES, struct -> struct.has(SAMPLES, "srate"));
            if (set.isEmpty()) {
                throw new BadInputException(
                        "%s: it holds no EEGLAB data set%s. That has the fields data and srate.",
                        file, options.series().isEmpty() ? "" : " named " + options.series());
            }
            return new Eeglab(file, set.get()).open(root, options, true);
        });
    }

    /** Of any other MAT file, whose values stay as they are stored. Empty if it, or the series that is asked for, is something else. */
    public static Optional<Recording> open(Path file, Value root, ReadOptions options) throws IOException {
        Optional<Struct> set = Struct.find(
                file,
                root,
                options.series(),
                SAMPLES,
                struct -> struct.has(SAMPLES, "srate", "nbchan", "pnts", "chanlocs"));
        return set.isEmpty() ? Optional.empty() : Optional.of(new Eeglab(file, set.get()).open(root, options, false));
    }

    private Recording open(Value root, ReadOptions options, boolean microvolts) throws IOException {
        double rate = Limits.rate(file, set.get("srate").number());
        Numbers samples = set.get(SAMPLES).kind() == Value.Kind.TEXT ? beside() : inside();
        int count = Limits.channels(file, samples.size(0));
        Montage montage = new Montage(
                "eeglab",
                channels(count, rate, microvolts ? "V" : ""),
                Collections.nCopies(count, microvolts ? MICROVOLT : 1));
        EventTable events = new EventTable(set.rows(file, "event"), rate);
        if (samples.size(2) == 1) {
            return montage.continuous(
                    samples.recording(1, 0, 0), events.events(), events.stretches(samples.size(1)), files, notices);
        }
        Limits.count(file, samples.size(2), "epochs");
        Map<String, Value> fields = new LinkedHashMap<>(Map.of(SAMPLES, new Values.Array(samples, "")));
        double[] rejected = set.inner("reject").numbers("rejmanual");
        events.ofEpochs(
                        file,
                        (int) samples.size(2),
                        samples.size(1),
                        set.get("xmin").number(),
                        rejected,
                        notices)
                .forEach((name, cells) -> fields.putIfAbsent(name, Struct.column(cells)));
        boolean whole = options.series().isEmpty() || options.series().equals(set.name());
        ReadOptions rows = new ReadOptions(whole ? set.address(SAMPLES) : options.series(), "channel-by-time-by-trial");
        return montage.epoched(Variables.open(file, "mat", set.replacedIn(root, fields), rows), files, notices);
    }

    private Numbers inside() {
        Numbers samples = set.get(SAMPLES).numbers().orElse(null);
        if (samples == null || samples.count() == 0 || samples.rank() > 3) {
            throw new BadInputException("%s: its data is not real numbers of channels, time and epochs.", file);
        }
        List<String> fields = List.of("nbchan", "pnts", "trials");
        for (int axis = 0; axis < fields.size(); axis++) {
            double stated = set.get(fields.get(axis)).number();
            if (stated > 0 && stated != samples.size(axis)) {
                throw new BadInputException(
                        "%s: its data is %s, but its %s is %s. Check it in EEGLAB with eeg_checkset, and save it again.",
                        file, samples, fields.get(axis), Struct.cell(stated));
            }
        }
        return samples;
    }

    private Numbers beside() throws IOException {
        Path floats = floats(Struct.cell(set.get(SAMPLES)).replaceFirst(".*[/\\\\]", ""));
        double epochs = set.has("trials") ? set.get("trials").number() : 1;
        long[] shape = {
            (long) set.get("nbchan").number(), (long) set.get("pnts").number(), (long) epochs
        };
        double bytes = (double) Float.BYTES * shape[0] * shape[1] * shape[2];
        if (Arrays.stream(shape).anyMatch(size -> size < 1) || bytes != Files.size(floats)) {
            throw new BadInputException(
                    "%s: it describes %d channels, %d samples and %d epochs, which are not the %d bytes of %s. Copy both again.",
                    file, shape[0], shape[1], shape[2], Files.size(floats), floats.getFileName());
        }
        files.add(floats);
        return Numbers.flat(new FileBytes(floats), 0, shape, true, SampleType.FLOAT32, ByteOrder.LITTLE_ENDIAN);
    }

    /** People rename the two files and not the name inside, so the one that shares the data set's name wins. */
    private Path floats(String stated) {
        Path alike = FileNames.sibling(file, ".fdt");
        if (stated.toLowerCase(Locale.ROOT).endsWith(".dat")) {
            throw new BadInputException("%s: its samples are in an old .dat file. Save it again with EEGLAB.", file);
        }
        if (Files.isRegularFile(alike)) {
            if (!stated.equals(String.valueOf(alike.getFileName()))) {
                notices.add("read " + alike.getFileName() + ", though the data set names another file");
            }
            return alike;
        }
        if (Files.isSymbolicLink(alike)) {
            throw BadInputException.reading(alike, new NoSuchFileException(alike.toString()));
        }
        for (Path other : FileNames.children(file.toAbsolutePath().resolveSibling(""))) {
            if (stated.equals(String.valueOf(other.getFileName())) && Files.isRegularFile(other)) {
                return other;
            }
        }
        throw new BadInputException("%s: its samples, %s, are not beside it.", file, stated);
    }

    private List<Channel> channels(int count, double rate, String unit) {
        List<Map<String, String>> rows = set.rows(file, "chanlocs");
        List<String> labels = set.inner("chanlocs").get("labels").texts();
        if (labels.size() > 1) { // one struct of lists, as writers other than MATLAB make it
            rows = labels.stream().map(label -> Map.of("labels", label)).toList();
        }
        if (!rows.isEmpty() && rows.size() != count) {
            notices.add("its " + rows.size() + " chanlocs do not fit its " + count
                    + " channels, which are numbered instead");
        }
        List<Channel> channels = new ArrayList<>();
        for (int c = 0; c < count; c++) {
            Map<String, String> row = rows.size() == count ? rows.get(c) : Map.of();
            String label = row.getOrDefault("labels", "");
            List<Double> position = new ArrayList<>();
            for (String axis : List.of("x", "y", "z")) {
                position.add(Numerals.POINT.parse(row.getOrDefault(axis, "")));
            }
            Site site = new Site(
                    ChannelNames.kind(label, Site.Kind.hinted(row.getOrDefault("type", ""))),
                    row.getOrDefault("status", "").equalsIgnoreCase("bad") ? "marked bad" : "",
                    position.stream().allMatch(Double::isFinite) ? List.copyOf(position) : List.of(),
                    "",
                    "");
            channels.add(new Channel(label, unit, rate, 0, site));
        }
        return channels;
    }
}
