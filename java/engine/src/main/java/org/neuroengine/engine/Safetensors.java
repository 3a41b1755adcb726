package org.neuroengine.engine;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The contents of a safetensors file: named float32 tensors and text metadata. F16, BF16 and F64 tensors are converted
 * on reading.
 */
public record Safetensors(Map<String, HostTensor> tensors, Map<String, String> metadata) {
    private static final String METADATA = "__metadata__";
    /** The format's own limit. */
    private static final int MAX_HEADER_BYTES = 100_000_000;

    private static final int CHUNK_BYTES = 1 << 16;

    private record Entry(String name, Element element, Shape shape, long begin, long end) {}

    private enum Element {
        F16(2, bytes -> half(bytes.getShort())),
        BF16(2, bytes -> Float.intBitsToFloat(bytes.getShort() << 16)),
        F32(4, ByteBuffer::getFloat),
        F64(8, ByteBuffer::getDouble);

        private final int size;
        private final ToDoubleFunction<ByteBuffer> next;

        Element(int size, ToDoubleFunction<ByteBuffer> next) {
            this.size = size;
            this.next = next;
        }
    }

    /** Writes the tensors in the map's order, and leaves the stream open. */
    public void write(OutputStream out) throws IOException {
        Rule.require(!tensors.containsKey(METADATA), "safetensors: no tensor may be named %s", METADATA);
        byte[] header = header();
        ByteBuffer chunk = ByteBuffer.allocate(CHUNK_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        out.write(chunk.putLong(0, header.length).array(), 0, Long.BYTES);
        out.write(header);
        for (HostTensor tensor : tensors.values()) {
            float[] values = tensor.values();
            for (int done = 0, count; done < values.length; done += count) {
                count = Math.min(CHUNK_BYTES / Float.BYTES, values.length - done);
                chunk.asFloatBuffer().put(values, done, count);
                out.write(chunk.array(), 0, count * Float.BYTES);
            }
        }
    }

    private byte[] header() {
        StringBuilder json = new StringBuilder("{\"" + METADATA + "\":");
        json.append(new TreeMap<>(metadata)
                .entrySet().stream()
                        .map(entry -> Json.quote(entry.getKey()) + ":" + Json.quote(entry.getValue()))
                        .collect(Collectors.joining(",", "{", "}")));
        long offset = 0;
        for (Map.Entry<String, HostTensor> entry : tensors.entrySet()) {
            long end = offset + (long) Float.BYTES * entry.getValue().values().length;
            json.append(',').append(Json.quote(entry.getKey())).append(":{\"dtype\":\"F32\",\"shape\":");
            json.append(entry.getValue().shape()).append(",\"data_offsets\":[" + offset + "," + end + "]}");
            offset = end;
        }
        int length = json.append('}').toString().getBytes(StandardCharsets.UTF_8).length;
        return (json + " ".repeat(-length & 7)).getBytes(StandardCharsets.UTF_8); // aligns the data
    }

    /** A file that breaks the format gets an exception whose message says how. */
    public static Safetensors read(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            long length = next(channel, Long.BYTES).getLong();
            Rule.require(
                    length >= 2 && length <= Math.min(MAX_HEADER_BYTES, channel.size() - Long.BYTES),
                    "its header claims %s bytes of a file of %d",
                    Long.toUnsignedString(length),
                    channel.size());
            Map<?, ?> header = Json.object(Json.parse(
                    StandardCharsets.UTF_8.decode(next(channel, (int) length)).toString()));
            Map<String, String> metadata = new LinkedHashMap<>();
            List<Entry> entries = new ArrayList<>();
            header.forEach((name, value) -> {
                if (name.equals(METADATA)) {
                    Json.object(value).forEach((key, text) -> metadata.put(Json.string(key), Json.string(text)));
                } else {
                    entries.add(entry(Json.string(name), Json.object(value)));
                }
            });
            entries.sort(Comparator.comparingLong(Entry::begin));
            checkOffsets(entries, channel.size() - channel.position());
            Map<String, HostTensor> tensors = new LinkedHashMap<>();
            for (Entry entry : entries) {
                tensors.put(entry.name(), values(channel, entry));
            }
            return new Safetensors(tensors, metadata);
        } catch (IllegalArgumentException | ArithmeticException | OutOfDeviceMemoryException e) {
            throw new IOException("not a valid safetensors file: " + e.getMessage(), e);
        }
    }

    private static Entry entry(String name, Map<?, ?> fields) {
        String type = Json.string(fields.get("dtype"));
        Rule.require(
                Stream.of(Element.values()).anyMatch(e -> e.name().equals(type)),
                "%s is %s, not floating point",
                name,
                type);
        long[] offsets = Json.integers(fields.get("data_offsets"));
        Rule.require(offsets.length == 2, "%s needs two offsets", name);
        Shape shape = Shape.of(Arrays.stream(Json.integers(fields.get("shape")))
                .mapToInt(Math::toIntExact)
                .toArray());
        return new Entry(name, Element.valueOf(type), shape, offsets[0], offsets[1]);
    }

    private static void checkOffsets(List<Entry> entries, long dataBytes) {
        long expected = 0;
        for (Entry entry : entries) {
            long end = expected + (long) entry.shape().elements() * entry.element().size;
            Rule.require(
                    entry.begin() == expected && entry.end() == end,
                    "the offsets of %s are inconsistent",
                    entry.name());
            expected = end;
        }
        Rule.require(expected == dataBytes, "its tensors need %d bytes and it holds %d", expected, dataBytes);
    }

    private static HostTensor values(FileChannel channel, Entry entry) throws IOException {
        Element element = entry.element();
        float[] values = new float[entry.shape().elements()];
        for (int i = 0; i < values.length; ) {
            ByteBuffer bytes = next(channel, Math.min(CHUNK_BYTES / element.size, values.length - i) * element.size);
            while (bytes.hasRemaining()) {
                values[i++] = (float) element.next.applyAsDouble(bytes);
            }
        }
        return new HostTensor(entry.shape(), values);
    }

    private static ByteBuffer next(FileChannel channel, int count) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
        while (bytes.hasRemaining()) {
            Rule.require(channel.read(bytes) >= 0, "it is cut short");
        }
        return bytes.flip();
    }

    private static double half(short bits) {
        int exponent = bits >> 10 & 31;
        int fraction = bits & 1023;
        double magnitude = switch (exponent) {
            case 0 -> Math.scalb((double) fraction, -24);
            case 31 -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
            default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
        return bits < 0 ? -magnitude : magnitude;
    }
}
