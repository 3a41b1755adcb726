package org.neuroengine.formats.internal.mat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.binary.SampleType;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.formats.internal.tree.Bytes;
import org.neuroengine.formats.internal.tree.FileBytes;
import org.neuroengine.formats.internal.tree.Numbers;
import org.neuroengine.formats.internal.tree.PackedBytes;
import org.neuroengine.formats.internal.tree.Value;
import org.neuroengine.formats.internal.tree.Values;

/**
 * Finds the values of a MAT file of version 5 to 7 without loading them. Every element is a tag, of its type and its
 * length, and then its data. A matrix's data are further elements: flags, dimensions, a name and the contents.
 */
final class Mat5 {
    static final int HEADER_BYTES = 128;

    // Types of element.
    private static final int MATRIX = 14;
    private static final int COMPRESSED = 15;
    private static final int UTF8 = 16;
    private static final int UTF16 = 17;
    private static final int UTF32 = 18;
    private static final Map<Integer, SampleType> NUMERIC = Map.of(
            1, SampleType.INT8,
            2, SampleType.UINT8,
            3, SampleType.INT16,
            4, SampleType.UINT16,
            5, SampleType.INT32,
            6, SampleType.UINT32,
            7, SampleType.FLOAT32,
            9, SampleType.FLOAT64,
            12, SampleType.INT64,
            13, SampleType.UINT64);

    // Classes and flags of a matrix.
    private static final int CELL = 1;
    private static final int STRUCT = 2;
    private static final int CHAR = 4;
    private static final int SPARSE = 5;
    private static final int LAST_NUMERIC = 15;
    private static final int OPAQUE = 17;
    private static final int LOGICAL = 0x200;
    private static final int COMPLEX = 0x800;

    /** No data deflates by more. */
    private static final long MAX_RATIO = 1040;

    private final Bytes bytes;
    private final ByteOrder order;

    private record Tag(int type, long start, long length, long next) {}

    private record Variable(String name, Value value, long next) {}

    private Mat5(Bytes bytes, ByteOrder order) {
        this.bytes = bytes;
        this.order = order;
    }

    static Value root(Path path, ByteOrder order) throws IOException {
        Mat5 file = new Mat5(new FileBytes(path), order);
        Map<String, Supplier<Value>> variables = new LinkedHashMap<>();
        long at = HEADER_BYTES;
        for (int count = 0; at < file.bytes.size(); count++) {
            Limits.count(path, count, "variables");
            Tag tag = file.tag(at);
            file.bytes.require(tag.start(), (double) tag.length());
            Variable variable = tag.type() == COMPRESSED ? file.unpacked(tag).matrix(0) : file.matrix(at);
            if (!variable.name().isEmpty()) { // MATLAB keeps the insides of its objects under no name
                variables.put(variable.name(), variable::value);
            }
            at = tag.type() == COMPRESSED ? tag.start() + tag.length() : tag.next();
        }
        return new Values.Fields(variables);
    }

    private Mat5 unpacked(Tag packed) {
        PackedBytes.Opener opener = () -> new InflaterInputStream(new Range(bytes, packed), new Inflater(), 1 << 16);
        long length;
        try (InputStream in = opener.open()) {
            length = Integer.toUnsignedLong(
                    ByteBuffer.wrap(in.readNBytes(8)).order(order).getInt(4));
        } catch (IOException e) {
            throw BadInputException.reading(bytes.file(), e);
        }
        if (length > packed.length() * MAX_RATIO) {
            throw damaged("a variable claims " + length + " bytes");
        }
        return new Mat5(PackedBytes.streamed(bytes.file(), 8 + length, opener), order);
    }

    /** Up to four bytes of data share the tag's eight, and other data is padded to a multiple of eight. */
    private Tag tag(long at) {
        int first = bytes.read(at, 4).order(order).getInt(0);
        if (first >>> 16 != 0) {
            return new Tag(first & 0xFFFF, at + 4, first >>> 16, at + 8);
        }
        long length = Integer.toUnsignedLong(bytes.read(at + 4, 4).order(order).getInt(0));
        return new Tag(first, at + 8, length, at + 8 + ((length + 7) & -8));
    }

    private byte[] data(Tag tag) {
        if (tag.length() > Limits.TEXT_BYTES) {
            throw damaged("a name or text claims " + tag.length() + " bytes");
        }
        ByteBuffer found = bytes.read(tag.start(), (int) tag.length());
        byte[] data = new byte[found.remaining()];
        found.get(data);
        return data;
    }

    private ByteBuffer buffer(Tag tag) {
        return ByteBuffer.wrap(data(tag)).order(order);
    }

    private Variable matrix(long at) {
        Tag whole = tag(at);
        if (whole.type() != MATRIX) {
            throw damaged("an element of type " + whole.type() + " stands where a variable should");
        }
        if (whole.length() == 0) {
            return new Variable("", Values.empty(), whole.next());
        }
        Tag flagsTag = tag(whole.start());
        int flags = buffer(flagsTag).getInt(0);
        Tag second = tag(flagsTag.next());
        if ((flags & 0xFF) == OPAQUE) { // which has its name where the others have their dimensions
            return new Variable(name(data(second)), new Values.Other("a MATLAB object"), whole.next());
        }
        long[] shape = shape(buffer(second));
        Tag name = tag(second.next());
        return new Variable(name(data(name)), contents(flags, shape, name.next()), whole.next());
    }

    private long[] shape(ByteBuffer sizes) {
        long[] shape = new long[sizes.limit() / Integer.BYTES];
        if (shape.length < 1 || shape.length > 32) {
            throw damaged("an array claims " + shape.length + " dimensions");
        }
        for (int axis = 0; axis < shape.length; axis++) {
            shape[axis] = Integer.toUnsignedLong(sizes.getInt());
        }
        return shape;
    }

    private static String name(byte[] padded) {
        String name = new String(padded, StandardCharsets.UTF_8);
        return name.indexOf(0) < 0 ? name : name.substring(0, name.indexOf(0));
    }

    private Value contents(int flags, long[] shape, long at) {
        int kind = flags & 0xFF;
        double elements = 1;
        for (long size : shape) {
            elements *= size;
        }
        long count = (long) elements;
        if (kind <= STRUCT && count > Limits.ITEMS) {
            return new Values.Other("too long a list");
        } else if (kind == CELL) {
            return new Values.Elements(items(count), new Matrices(at, items(count))::get);
        } else if (kind == STRUCT) {
            return struct(items(count), at);
        } else if (kind == CHAR) {
            return new Values.Text(
                    () -> count == 0 ? List.of("") : Values.rows(characters(at, count), items(shape[0])));
        } else if (kind == SPARSE) {
            return new Values.Other("sparse");
        } else if (kind < SPARSE || kind > LAST_NUMERIC) {
            return new Values.Other("a MATLAB object");
        } else if ((flags & COMPLEX) != 0) {
            return new Values.Other("complex");
        }
        return count == 0 ? Values.empty() : numbers(shape, count, at, (flags & LOGICAL) != 0);
    }

    private int items(long count) {
        Limits.count(bytes.file(), count, "elements in a cell, struct or text");
        return (int) count;
    }

    /** MATLAB stores numbers in the smallest type that holds them, whatever their class. */
    private Value numbers(long[] shape, long count, long at, boolean logical) {
        Tag data = tag(at);
        SampleType type = NUMERIC.get(data.type());
        if (type == null || data.length() != (double) count * type.bytes()) {
            throw damaged("an array's data does not fit its size");
        }
        return new Values.Array(
                Numbers.flat(bytes, data.start(), shape, true, type, order), logical ? "of class logical" : "");
    }

    /** MATLAB counts the characters of a text in UTF-16, and SciPy counts them whole. */
    private int[] characters(long at, long count) {
        Tag tag = tag(at);
        byte[] data = data(tag);
        String ending = order.equals(ByteOrder.BIG_ENDIAN) ? "BE" : "LE";
        if (tag.type() == UTF16 || NUMERIC.get(tag.type()) == SampleType.UINT16) {
            return ByteBuffer.wrap(data).order(order).asCharBuffer().chars().toArray();
        }
        String text = switch (tag.type()) {
            case UTF8 -> new String(data, StandardCharsets.UTF_8);
            case UTF32 -> new String(data, Charset.forName("UTF-32" + ending));
            default -> TextFile.decode(data, 0, data.length);
        };
        return (text.length() == count ? text.chars() : text.codePoints()).toArray();
    }

    /** The names of the fields are padded to one length. The fields of the first element follow, and so on. */
    private Value struct(int count, long at) {
        Tag lengthTag = tag(at);
        int length = buffer(lengthTag).getInt(0);
        Tag namesTag = tag(lengthTag.next());
        byte[] padded = data(namesTag);
        List<String> names = new ArrayList<>();
        for (int from = 0; length > 0 && length <= padded.length - from; from += length) {
            names.add(name(Arrays.copyOfRange(padded, from, from + length)));
        }
        Matrices fields = new Matrices(namesTag.next(), items((long) count * names.size()));
        Value all = new Values.Elements(count, index -> {
            Map<String, Supplier<Value>> members = new LinkedHashMap<>();
            for (int i = 0; i < names.size(); i++) {
                int place = index * names.size() + i;
                members.put(names.get(i), () -> fields.get(place));
            }
            return new Values.Fields(members);
        });
        return count == 1 ? all.element(0) : all;
    }

    private BadInputException damaged(String how) {
        return new BadInputException("%s: this MAT file is damaged or cut short (%s).", bytes.file(), how);
    }

    /** Matrices one after another, each of which is passed once. */
    private final class Matrices {
        private final int count;
        private final List<Value> found = new ArrayList<>();
        private long next;

        Matrices(long start, int count) {
            this.count = count;
            next = start;
        }

        Value get(int index) {
            Objects.checkIndex(index, count);
            while (found.size() <= index) {
                Variable variable = matrix(next);
                found.add(variable.value());
                next = variable.next();
            }
            return found.get(index);
        }
    }

    /** An element's data as a stream. */
    private static final class Range extends InputStream {
        private final Bytes bytes;
        private final long end;
        private long position;

        Range(Bytes bytes, Tag tag) {
            this.bytes = bytes;
            position = tag.start();
            end = position + tag.length();
        }

        @Override
        public int read() {
            return position < end ? bytes.read(position++, 1).get() & 0xFF : -1;
        }

        @Override
        public int read(byte[] into, int offset, int length) {
            if (position == end) {
                return -1;
            }
            int count = (int) Math.min(length, end - position);
            bytes.read(position, count).get(into, offset, count);
            position += count;
            return count;
        }
    }
}
