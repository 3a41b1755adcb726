package org.neuroengine.formats.internal.binary;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Recording;

/** A file read at given positions. Reading past its end is an {@link EOFException}. */
public final class BinaryFile implements AutoCloseable {
    private final Path path;
    private final FileChannel channel;
    private final long size;

    /** Reads a header, and returns a recording that owns the file. */
    @FunctionalInterface
    public interface Parser {
        Recording parse(BinaryFile file) throws IOException;
    }

    private BinaryFile(Path path) throws IOException {
        this.path = path;
        size = Files.size(path);
        channel = FileChannel.open(path);
    }

    /** Closes the file if the parser fails. */
    public static Recording open(Path path, Parser parser) throws IOException {
        BinaryFile file = new BinaryFile(path);
        try {
            return parser.parse(file);
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    public Path path() {
        return path;
    }

    public long size() {
        return size;
    }

    /** Little-endian. */
    public ByteBuffer read(long position, int count) throws IOException {
        if (position < 0 || count < 0 || position > size - count) {
            throw new EOFException();
        }
        ByteBuffer bytes = ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
        while (bytes.hasRemaining()) {
            if (channel.read(bytes, position + bytes.position()) < 0) {
                throw new EOFException();
            }
        }
        return bytes.flip();
    }

    /** Like {@link #read}, once the header has been accepted. */
    public ByteBuffer samples(long position, int count) {
        try {
            return read(position, count);
        } catch (IOException e) {
            throw BadInputException.reading(path, e);
        }
    }

    /** A byte to a character. */
    public String text(long position, int count) throws IOException {
        return new String(read(position, count).array(), StandardCharsets.ISO_8859_1);
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
