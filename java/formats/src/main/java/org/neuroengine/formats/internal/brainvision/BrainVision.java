package org.neuroengine.formats.internal.brainvision;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.Timeline;
import org.neuroengine.formats.internal.Unit;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.binary.BinaryFile;
import org.neuroengine.formats.internal.binary.BinaryRecording;
import org.neuroengine.formats.internal.binary.SampleType;
import org.neuroengine.formats.internal.binary.Scale;
import org.neuroengine.formats.internal.text.Numerals;
import org.neuroengine.formats.internal.text.TextFile;

/** Reads a header with the files that it names, and writes the same. */
public final class BrainVision {
    private static final Map<String, SampleType> TYPES = Map.of(
            "INT_16",
            SampleType.INT16,
            "UINT_16",
            SampleType.UINT16,
            "INT_32",
            SampleType.INT32,
            "IEEE_FLOAT_32",
            SampleType.FLOAT32);

    private BrainVision() {}

    public static Recording open(Path path) throws IOException {
        Ini header = new Ini(path);
        SampleType type = TYPES.get(header.text("binaryformat").toUpperCase(Locale.ROOT));
        if (type == null
                || header.text("dataformat").equalsIgnoreCase("ascii")
                || header.text("datatype").matches("(?i)frequency.*")) {
            throw new BadInputException(
                    "%s: its samples are not binary voltages over time. Export them as IEEE_FLOAT_32.", path);
        }
        List<String> notices = new ArrayList<>();
        Path data = companion(header, "datafile", ".eeg", notices);
        Path markers = companion(header, "markerfile", ".vmrk", notices);
        int count = Limits.channels(path, (long) header.number(header.text("numberofchannels"), "NumberOfChannels"));
        double rate = Limits.rate(path, 1e6 / header.number(header.text("samplinginterval"), "SamplingInterval"));
        if (!Files.isRegularFile(data)) {
            throw new BadInputException("%s: its samples, %s, are not beside it.", path, data.getFileName());
        }
        boolean interleaved = !header.text("dataorientation").equalsIgnoreCase("vectorized");
        long samples = Files.size(data) / count / type.bytes();
        boolean cut = Files.size(data) % ((long) count * type.bytes()) != 0
                || Numerals.POINT.parse(header.text("datapoints")) > samples;
        if (samples == 0 || (cut && !interleaved)) {
            throw BadInputException.reading(data, new EOFException());
        }
        if (cut) {
            notices.add("its samples are cut short; read the " + samples + " whole ones");
        }
        List<Channel> channels = new ArrayList<>();
        List<Scale> scales = new ArrayList<>();
        for (int i = 1; i <= count; i++) {
            List<String> fields = header.fields("ch" + i);
            Unit unit = Unit.of(fields.get(3).isEmpty() ? "uV" : fields.get(3));
            channels.add(new Channel(fields.get(0), unit.name(), rate, samples));
            scales.add(new Scale(
                    (fields.get(2).isEmpty() ? 1 : header.number(fields.get(2), "resolution of Ch" + i))
                            * unit.factor(),
                    0));
        }
        if (!Files.isRegularFile(markers) && !header.text("markerfile").isEmpty()) {
            notices.add("its markers, " + markers.getFileName() + ", are not beside it");
        }
        List<Stretch> stretches = new ArrayList<>(List.of(Stretch.FIRST));
        List<Event> events =
                Files.isRegularFile(markers) ? events(new Ini(markers), rate, samples, stretches) : List.of();
        Contents contents = Contents.annotated(
                "brainvision", channels, events, notices, stretches, Contents.Extras.of(List.of(data), Timeline.EVEN));
        ByteOrder order = header.text("usebigendianorder").equalsIgnoreCase("yes")
                ? ByteOrder.BIG_ENDIAN
                : ByteOrder.LITTLE_ENDIAN;
        return BinaryFile.open(
                data,
                file -> new BinaryRecording(
                        file, contents, new BinaryRecording.Layout(0, type, order, interleaved), scales));
    }

    /** People rename the three files and forget the names inside, so the file that shares the header's name wins. */
    private static Path companion(Ini header, String key, String ending, List<String> notices) {
        String stated = header.text(key).replaceFirst(".*[/\\\\]", "").replace("$b", FileNames.stem(header.path));
        Path alike = FileNames.sibling(
                header.path, stated.matches(".*\\.\\w+") ? stated.substring(stated.lastIndexOf('.')) : ending);
        if (Files.exists(alike) && !stated.isEmpty() && !stated.equals(String.valueOf(alike.getFileName()))) {
            notices.add("read " + alike.getFileName() + ", though the header names another file");
        }
        try {
            return Files.exists(alike) || stated.isEmpty() ? alike : header.path.resolveSibling(stated);
        } catch (InvalidPathException e) {
            return alike;
        }
    }

    /** A new segment starts a stretch. Markers count samples, so the time of the pause is not on their clock. */
    private static List<Event> events(Ini markers, double rate, long samples, List<Stretch> stretches) {
        List<Event> events = new ArrayList<>();
        markers.values.keySet().stream().filter(key -> key.matches("mk\\d+")).forEach(key -> {
            List<String> fields = markers.fields(key);
            double onset = (markers.number(fields.get(2), "position of " + key) - 1) / rate;
            if (!fields.get(0).equals("New Segment")) {
                double size = fields.get(3).isEmpty() ? 0 : markers.number(fields.get(3), "size of " + key);
                String text = fields.get(0).equals("Comment") ? fields.get(1) : fields.get(0) + "/" + fields.get(1);
                events.add(new Event(onset, size / rate, text, markers.path.getFileName() + ", Mk" + key.substring(2)));
            } else if (onset > stretches.get(stretches.size() - 1).onset() && onset < samples / rate) {
                stretches.add(new Stretch(onset, onset));
            }
        });
        return events;
    }

    /** The header for a {@code .eeg} of the same stem that holds multiplexed 16-bit samples, and its empty markers. */
    public static void writeHeader(Path path, List<String> channels, double rate, double microvolts) {
        String common = "Version 1.0\n\n[Common Infos]\nCodepage=UTF-8\nDataFile=" + FileNames.stem(path) + ".eeg\n";
        StringBuilder text = new StringBuilder("Brain Vision Data Exchange Header File " + common)
                .append("MarkerFile=" + FileNames.stem(path)
                        + ".vmrk\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED\n")
                .append("NumberOfChannels=" + channels.size() + "\nSamplingInterval=" + 1e6 / rate)
                .append("\n\n[Binary Infos]\nBinaryFormat=INT_16\n\n[Channel Infos]\n");
        IntStream.range(0, channels.size())
                .forEach(i -> text.append("Ch" + (i + 1) + "=" + channels.get(i) + ",," + microvolts + ",µV\n"));
        WholeFile.write(
                FileNames.sibling(path, ".vmrk"),
                "Brain Vision Data Exchange Marker File, " + common + "\n[Marker Infos]\nMk1=New Segment,,1,1,0\n");
        WholeFile.write(path, text.toString());
    }

    /** The keys of the sections named "Infos", in lower case. Other sections use the same keys for other things. */
    private static final class Ini {
        private final Path path;
        private final Map<String, String> values = new LinkedHashMap<>();

        Ini(Path path) {
            this.path = path;
            List<String> lines = TextFile.read(path)
                    .lines()
                    .map(TextFile::trim)
                    .filter(line -> !line.isEmpty())
                    .toList();
            if (lines.isEmpty() || !lines.get(0).matches("(?i).*(brain ?vision|data exchange).*")) {
                throw new BadInputException("%s: this is not a BrainVision file.", path);
            }
            boolean wanted = false;
            for (String line : lines) {
                if (line.startsWith("[")) {
                    wanted = line.matches("(?i)\\[(common|binary|channel|marker) infos]");
                } else if (wanted && !line.startsWith(";") && line.contains("=")) {
                    values.put(
                            line.substring(0, line.indexOf('=')).strip().toLowerCase(Locale.ROOT),
                            line.substring(line.indexOf('=') + 1).strip());
                }
            }
        }

        String text(String key) {
            return values.getOrDefault(key, "");
        }

        /** At least four. A comma inside one is written as \1. */
        List<String> fields(String key) {
            if (!values.containsKey(key)) {
                throw new BadInputException("%s: it lacks the line for %s.", path, key);
            }
            return Stream.of((text(key) + ",,,").split(",", -1))
                    .map(field -> field.strip().replace("\\1", ","))
                    .toList();
        }

        double number(String text, String name) {
            double value = Numerals.POINT.parse(text);
            if (!Double.isFinite(value)) {
                throw new BadInputException("%s: the %s is \"%s\", which is no number.", path, name, text);
            }
            return value;
        }
    }
}
