package org.neuroengine.formats.internal.tree;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;

/** A file as it is. Small pieces are copied; a large one may be wanted only here and there, so it is mapped. */
public final class FileBytes implements Bytes {
    private static final int MAX_COPY = 8 << 20;

    private final Path file;
    private final long size;
    private @Nullable Bytes mapped;

    public FileBytes(Path file) throws IOException {
        this.file = file;
        size = Files.size(file);
    }

    @Override
    public Path file() {
        return file;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public ByteBuffer read(long position, int count) {
        require(position, count);
        try {
            return count > MAX_COPY ? mapped().read(position, count) : copy(position, count);
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
    }

    private ByteBuffer copy(long position, int count) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(count);
        try (FileChannel channel = FileChannel.open(file)) {
            while (bytes.hasRemaining()) {
                if (channel.read(bytes, position + bytes.position()) < 0) {
                    throw new EOFException();
                }
            }
        }
        return bytes.flip();
    }

    private synchronized Bytes mapped() throws IOException {
        if (mapped == null) {
            try (FileChannel channel = FileChannel.open(file)) {
                mapped = HeldBytes.mapped(file, channel);
            }
        }
        return mapped;
    }
}
