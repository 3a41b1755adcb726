package org.neuroengine.formats.internal.hdf5;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.zip.InflaterInputStream;
import org.neuroengine.formats.internal.Limits;

/** Unpacks a frame of Blosc 1: blocks whose bytes were shuffled, split into streams and compressed by another codec. */
final class Blosc {
    private static final int HEADER_BYTES = 16;
    private static final int BYTE_SHUFFLE = 1;
    private static final int UNCOMPRESSED = 2;
    private static final int BIT_SHUFFLE = 4;
    private static final int UNSPLIT = 16;
    private static final int MAX_STREAMS = 16;
    private static final int MIN_STREAM_BYTES = 128;

    private final ByteBuffer frame;
    private final int flags;
    private final int width;
    private final int blockBytes;
    private final Codec codec;

    /** Returns how many bytes it wrote. */
    @FunctionalInterface
    private interface Codec {
        int unpack(byte[] in, int from, int count, byte[] out, int at, int room) throws IOException;
    }

    private Blosc(ByteBuffer frame) throws IOException {
        this.frame = frame;
        flags = frame.get(2) & 0xFF;
        width = Math.max(1, frame.get(3) & 0xFF);
        blockBytes = frame.getInt(8);
        codec = switch (flags >> 5) {
            case 0 -> Blosc::bloscLz;
            case 1 -> library(new Lz4Decompressor());
            case 2 -> library(new SnappyDecompressor());
            case 3 -> Blosc::zlib;
            case 4 -> library(new ZstdDecompressor());
            default -> throw new IOException("a Blosc chunk has an unknown codec");
        };
    }

    static boolean isFrame(byte[] bytes) {
        return bytes.length >= HEADER_BYTES
                && (bytes[0] == 1 || bytes[0] == 2)
                && ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(12) == bytes.length;
    }

    static byte[] decode(byte[] bytes) throws IOException {
        ByteBuffer frame = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (!isFrame(bytes) || frame.getInt(4) < 0 || frame.getInt(4) > Limits.CHUNK_BYTES || frame.getInt(8) < 1) {
            throw new IOException("a Blosc chunk is damaged, or has more than " + (Limits.CHUNK_BYTES >> 20) + " MB");
        }
        return new Blosc(frame).unpack(new byte[frame.getInt(4)]);
    }

    private byte[] unpack(byte[] out) throws IOException {
        if ((flags & UNCOMPRESSED) != 0) {
            frame.get(HEADER_BYTES, out);
            return out;
        }
        int at = 0;
        for (int index = 0; at < out.length; index++) {
            byte[] block = block(frame.getInt(HEADER_BYTES + 4 * index), Math.min(blockBytes, out.length - at));
            System.arraycopy(block, 0, out, at, block.length); // what fills no whole number is not shuffled
            int numbers = block.length / width;
            if ((flags & BYTE_SHUFFLE) != 0) {
                unshuffleBytes(block, numbers, out, at);
            } else if ((flags & BIT_SHUFFLE) != 0 && numbers % 8 == 0) {
                unshuffleBits(block, numbers, out, at);
            }
            at += block.length;
        }
        return out;
    }

    /** A whole block may be split into a stream for each byte of a number. Each starts with its packed length. */
    private byte[] block(int start, int size) throws IOException {
        boolean split = (flags & UNSPLIT) == 0
                && size == blockBytes
                && width <= MAX_STREAMS
                && size / width >= MIN_STREAM_BYTES;
        int streams = split ? width : 1;
        int length = size / streams;
        byte[] block = new byte[size];
        int from = start;
        for (int stream = 0; stream < streams; stream++) {
            int packed = frame.getInt(from);
            from += 4;
            Objects.checkFromIndexSize(from, packed, frame.limit());
            if (packed == length) {
                frame.get(from, block, stream * length, length);
            } else if (codec.unpack(frame.array(), from, packed, block, stream * length, length) != length) {
                throw new IOException("a Blosc chunk is damaged");
            }
            from += packed;
        }
        return block;
    }

    private void unshuffleBytes(byte[] block, int numbers, byte[] out, int at) {
        for (int b = 0; b < width; b++) {
            for (int n = 0; n < numbers; n++) {
                out[at + n * width + b] = block[b * numbers + n];
            }
        }
    }

    /** The block holds the lowest bit of every number, then the next, and so on. */
    private void unshuffleBits(byte[] block, int numbers, byte[] out, int at) {
        int plane = numbers / 8;
        for (int b = 0; b < width; b++) {
            for (int n = 0; n < numbers; n++) {
                int value = 0;
                for (int bit = 0; bit < 8; bit++) {
                    value |= (block[(8 * b + bit) * plane + n / 8] >> (n % 8) & 1) << bit;
                }
                out[at + n * width + b] = (byte) value;
            }
        }
    }

    private static Codec library(Decompressor decompressor) {
        return decompressor::decompress;
    }

    private static int zlib(byte[] in, int from, int count, byte[] out, int at, int room) throws IOException {
        try (InputStream stream = new InflaterInputStream(new ByteArrayInputStream(in, from, count))) {
            return stream.readNBytes(out, at, room);
        }
    }

    /** Blosc's own codec, which no Java library has. A token starts literal bytes, or a copy of earlier output. */
    private static int bloscLz(byte[] in, int from, int count, byte[] out, int at, int room) {
        ByteBuffer tokens = ByteBuffer.wrap(in, from, count);
        ByteBuffer written = ByteBuffer.wrap(out, at, room).slice();
        while (tokens.hasRemaining()) {
            int token = tokens.get() & (written.position() == 0 ? 31 : 0xFF);
            if (token < 32) {
                for (int i = 0; i <= token; i++) {
                    written.put(tokens.get());
                }
                continue;
            }
            long length = (token >> 5) + 2L;
            for (int more = token >> 5 == 7 ? 0xFF : 0; more == 0xFF; length += more) {
                more = tokens.get() & 0xFF;
            }
            int distance = (token & 31) << 8 | (tokens.get() & 0xFF);
            if (distance == 0x1FFF) { // the furthest that 13 bits reach; two more bytes say how much further
                distance += tokens.getChar();
            }
            for (long i = 0; i < length; i++) {
                written.put(written.get(written.position() - distance - 1));
            }
        }
        return written.position();
    }
}
