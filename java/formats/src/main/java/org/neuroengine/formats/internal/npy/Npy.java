package org.neuroengine.formats.internal.npy;

import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.binary.BinaryFile;
import org.neuroengine.formats.internal.binary.BinaryRecording;
import org.neuroengine.formats.internal.binary.SampleType;
import org.neuroengine.formats.internal.binary.Scale;

/** A {@code .npy} file of real numbers, as [time, channels] or [time]. It states no rate. */
public final class Npy {
    private static final String MAGIC = "\u0093NUMPY";
    private static final Pattern TYPE = Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?)([^'\"]{1,20})['\"]");
    private static final Pattern FORTRAN = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*True");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]{0,200})\\)");
    private static final Map<String, SampleType> TYPES = Map.ofEntries(
            Map.entry("b1", SampleType.UINT8),
            Map.entry("i1", SampleType.INT8),
            Map.entry("u1", SampleType.UINT8),
            Map.entry("i2", SampleType.INT16),
            Map.entry("u2", SampleType.UINT16),
            Map.entry("i4", SampleType.INT32),
            Map.entry("u4", SampleType.UINT32),
            Map.entry("i8", SampleType.INT64),
            Map.entry("u8", SampleType.UINT64),
            Map.entry("f2", SampleType.FLOAT16),
            Map.entry("f4", SampleType.FLOAT32),
            Map.entry("f8", SampleType.FLOAT64));

    private Npy() {}

    public static Recording open(Path path) throws IOException {
        return BinaryFile.open(path, Npy::parse);
    }

    private static Recording parse(BinaryFile file) throws IOException {
        Path path = file.path();
        if (!file.text(0, MAGIC.length()).equals(MAGIC)) {
            throw new BadInputException("%s: this is not a .npy file. Save it with numpy.save.", path);
        }
        boolean shortHeader = file.read(6, 1).get() == 1;
        int length = shortHeader ? file.read(8, 2).getChar() : file.read(8, 4).getInt();
        int start = shortHeader ? 10 : 12;
        String header = file.text(start, Math.min(length, Limits.HEADER_BYTES));
        Matcher descr = TYPE.matcher(header);
        SampleType type = descr.find() ? TYPES.get(descr.group(2)) : null;
        if (type == null) {
            throw new BadInputException("%s: it does not hold plain real numbers. Save it as float32.", path);
        }
        long[] shape = shape(path, header);
        if ((double) shape[0] * shape[1] * type.bytes() > file.size() - start - length) {
            throw new EOFException();
        }
        boolean transposed = shape[1] > Limits.CHANNELS && shape[0] < shape[1];
        int channels = Limits.channels(path, shape[transposed ? 0 : 1]);
        List<String> notices =
                transposed ? List.of("read as channels by time, since it has " + shape[1] + " columns") : List.of();
        ByteOrder order = descr.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        return new BinaryRecording(
                file,
                Contents.of("npy", Channel.numbered(channels, Double.NaN, shape[transposed ? 1 : 0]), notices),
                new BinaryRecording.Layout(
                        (long) start + length,
                        type,
                        order,
                        FORTRAN.matcher(header).find() == transposed),
                Collections.nCopies(channels, Scale.NONE));
    }

    private static long[] shape(Path path, String header) {
        Matcher shape = SHAPE.matcher(header);
        List<String> sizes = shape.find()
                ? Stream.of(shape.group(1).split("\\D+"))
                        .filter(s -> !s.isEmpty())
                        .toList()
                : List.of();
        if (sizes.isEmpty() || sizes.size() > 2 || sizes.stream().anyMatch(size -> size.length() > 15)) {
            throw new BadInputException("%s: its shape is %s, and a recording is [time, channels].", path, sizes);
        }
        return new long[] {Long.parseLong(sizes.get(0)), sizes.size() == 1 ? 1 : Long.parseLong(sizes.get(1))};
    }

    /** Starts a file of little-endian [rows, columns]; {@code type} is NumPy's code, such as f4. */
    public static void writeHeader(OutputStream out, String type, long rows, int columns) throws IOException {
        String fields =
                "{'descr': '<" + type + "', 'fortran_order': False, 'shape': (" + rows + ", " + columns + "), }";
        String padded = fields + " ".repeat(-(fields.length() + 11) & 63) + "\n";
        String lead = MAGIC + (char) 1 + (char) 0 + (char) (padded.length() & 255) + (char) (padded.length() >> 8);
        out.write((lead + padded).getBytes(StandardCharsets.ISO_8859_1));
    }
}
