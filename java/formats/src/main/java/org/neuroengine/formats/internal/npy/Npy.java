package org.neuroengine.formats.internal.npy;

import static java.util.Objects.requireNonNull;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.binary.BinaryFile;
import org.neuroengine.formats.internal.binary.BinaryRecording;
import org.neuroengine.formats.internal.binary.SampleType;
import org.neuroengine.formats.internal.binary.Scale;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.formats.internal.tree.Bytes;
import org.neuroengine.formats.internal.tree.FileBytes;
import org.neuroengine.formats.internal.tree.Numbers;
import org.neuroengine.formats.internal.tree.Value;
import org.neuroengine.formats.internal.tree.Values;
import org.neuroengine.formats.internal.tree.Variables;

/** A {@code .npy} file of real numbers, as [time], [time, channels] or [trials, time, channels]. It states no rate. */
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

    /** {@code code} is NumPy's for the type of element, such as f4; empty for a record. */
    record Header(int bytes, String code, ByteOrder order, boolean fortran, long[] shape) {
        static Header read(Path path, InputStream in) throws IOException {
            DataInputStream data = new DataInputStream(in);
            if (!new String(data.readNBytes(MAGIC.length()), StandardCharsets.ISO_8859_1).equals(MAGIC)) {
                throw new BadInputException("%s: this is not a .npy file. Save it with numpy.save.", path);
            }
            boolean small = data.readUnsignedShort() >> 8 == 1;
            int length = small ? Character.reverseBytes(data.readChar()) : Integer.reverseBytes(data.readInt());
            String text = new String(
                    data.readNBytes(Math.max(0, Math.min(length, Limits.HEADER_BYTES))), StandardCharsets.ISO_8859_1);
            Matcher shape = SHAPE.matcher(text);
            if (text.length() != length || !shape.find() || shape.group(1).matches("(?s).*\\d{16}.*")) {
                throw new BadInputException("%s: its header is cut short or damaged.", path);
            }
            Matcher descr = TYPE.matcher(text);
            boolean plain = descr.find();
            return new Header(
                    (small ? 10 : 12) + length,
                    plain ? descr.group(2) : "",
                    plain && descr.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                    FORTRAN.matcher(text).find(),
                    Stream.of(shape.group(1).split("\\D+"))
                            .filter(size -> !size.isEmpty())
                            .mapToLong(Long::parseLong)
                            .toArray());
        }

        /** Null for anything but real numbers. */
        @Nullable
        SampleType type() {
            return TYPES.get(code);
        }

        /** {@code file} starts with this header. */
        Value value(Bytes file) {
            SampleType type = type();
            if (type != null) {
                return new Values.Array(Numbers.flat(file, bytes, shape, fortran, type, order), "");
            }
            if (code.matches("[SU]\\d{1,6}") && shape.length <= 2 && size(1) == 1) {
                return new Values.Text(() -> strings(file));
            }
            return new Values.Other(code.equals("O") ? "pickled objects" : "not plain real numbers");
        }

        /** Each is padded to one length: of bytes for S, and of UTF-32 characters for U. */
        private List<String> strings(Bytes file) {
            boolean wide = code.startsWith("U");
            byte[] padded = new byte[Integer.parseInt(code.substring(1)) * (wide ? 4 : 1)];
            Charset utf32 = Charset.forName(order.equals(ByteOrder.BIG_ENDIAN) ? "UTF-32BE" : "UTF-32LE");
            Limits.count(file.file(), size(0), "strings in an array");
            List<String> strings = new ArrayList<>();
            for (long i = 0; i < size(0); i++) {
                file.read(bytes + i * padded.length, padded.length).get(padded);
                strings.add(wide ? new String(padded, utf32) : TextFile.decode(padded, 0, padded.length));
            }
            return strings;
        }

        long size(int axis) {
            return axis < shape.length ? shape[axis] : 1;
        }

        Contents contents(Path path, boolean channelByTime, List<String> notices) {
            return Contents.of(
                    "npy",
                    Channel.numbered(
                            Limits.channels(path, size(channelByTime ? 0 : 1)),
                            Double.NaN,
                            size(channelByTime ? 1 : 0)),
                    notices);
        }

        Recording over(BinaryFile file, Contents contents, boolean channelByTime) throws IOException {
            SampleType type = requireNonNull(type());
            if ((double) size(0) * size(1) * type.bytes() > file.size() - bytes) {
                throw new EOFException();
            }
            return new BinaryRecording(
                    file,
                    contents,
                    new BinaryRecording.Layout(bytes, type, order, fortran == channelByTime),
                    Collections.nCopies(contents.channels().size(), Scale.NONE));
        }
    }

    public static Recording open(Path path, ReadOptions options) throws IOException {
        Header header;
        try (InputStream in = Files.newInputStream(path)) {
            header = Header.read(path, in);
        }
        if (header.type() == null) {
            throw new BadInputException("%s: it does not hold plain real numbers. Save it as float32.", path);
        }
        if (header.shape().length == 3) {
            Value stack = header.value(new FileBytes(path));
            return Variables.open(path, "npy", new Values.Fields(Map.of("data", () -> stack)), options.withSeries(""));
        }
        if (header.shape().length == 0 || header.shape().length > 3) {
            throw new BadInputException(
                    "%s: its shape is %s, and a recording is [time, channels] or [trials, time, channels].",
                    path, Arrays.toString(header.shape()));
        }
        List<String> notices = new ArrayList<>();
        boolean channelByTime = header.shape().length == 2
                && options.isChannelByTime(
                        header.size(0),
                        header.size(1),
                        header.size(1) > Math.max(Limits.USUAL_CHANNELS, header.size(0)),
                        notices);
        return BinaryFile.open(
                path, file -> header.over(file, header.contents(path, channelByTime, notices), channelByTime));
    }

    /** Starts a file of little-endian [rows, columns]; {@code type} is NumPy's code, such as f4. */
    public static void writeHeader(OutputStream out, String type, long rows, int columns) throws IOException {
        String fields =
                "{'descr': '<" + type + "', 'fortran_order': False, 'shape': (" + rows + ", " + columns + "), }";
        String padded = fields + " ".repeat(-(fields.length() + 11) & 63) + "\n";
        String lead = MAGIC + (char) 1 + (char) 0 + (char) (padded.length() & 255) + (char) (padded.length() >> 8);
        out.write((lead + padded).getBytes(StandardCharsets.ISO_8859_1));
    }

    /** Appends values to a file of type f4. */
    public static void writeFloats(OutputStream out, float[] values) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(values);
        out.write(bytes.array());
    }
}
