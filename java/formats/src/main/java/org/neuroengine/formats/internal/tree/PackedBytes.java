package org.neuroengine.formats.internal.tree;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;

/**
 * Compressed bytes, which can only be read from their start. While the reads go forwards they are taken from the
 * stream. Once going back has cost a few passes, all is unpacked: into the heap while that has room to spare, and else
 * into a temporary file that has no name.
 */
public final class PackedBytes implements Bytes {
    private static final int SMALL = 1 << 20;
    private static final int MAX_STREAMED_READ = 8 << 20;
    private static final int PASSES = 3;

    private final Path file;
    private final long size;
    private final Opener opener;
    private @Nullable InputStream stream;
    private long position;
    private long streamed;
    private boolean verified;
    private @Nullable Bytes unpacked;

    /** Starts the unpacked bytes. The stream fails at its end if they were damaged. */
    @FunctionalInterface
    public interface Opener {
        InputStream open() throws IOException;
    }

    private PackedBytes(Path file, long size, Opener opener) {
        this.file = file;
        this.size = size;
        this.opener = opener;
    }

    /** For a stream that holds no file open, and so may be left in the middle. */
    public static Bytes streamed(Path file, long size, Opener opener) {
        return new PackedBytes(file, size, opener);
    }

    /** Unpacks at the first read. */
    public static Bytes whole(Path file, long size, Opener opener) {
        PackedBytes bytes = new PackedBytes(file, size, opener);
        bytes.streamed = (PASSES + 1) * size;
        return bytes;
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
    public boolean seeks() {
        return false;
    }

    @Override
    public ByteBuffer read(long from, int count) {
        return read(from, count, false);
    }

    @Override
    public ByteBuffer checked(long from, int count) {
        return read(from, count, true);
    }

    private synchronized ByteBuffer read(long from, int count, boolean verify) {
        require(from, count);
        try {
            if (unpacked == null && (size <= SMALL || count > MAX_STREAMED_READ || streamed > PASSES * size)) {
                unpacked = unpack();
                stream = null;
            }
            if (unpacked != null) {
                return unpacked.read(from, count);
            }
            if (verify && !verified) {
                streamed += streamAt(position).transferTo(OutputStream.nullOutputStream());
                stream = null;
                verified = true;
            }
            return next(streamAt(from), count);
        } catch (IOException e) {
            stream = null;
            throw BadInputException.reading(file, e);
        }
    }

    private InputStream streamAt(long from) throws IOException {
        if (stream == null || from < position) {
            stream = opener.open();
            position = 0;
        }
        while (position < from) {
            next(stream, (int) Math.min(1 << 16, from - position));
        }
        return stream;
    }

    private ByteBuffer next(InputStream in, int count) throws IOException {
        byte[] bytes = new byte[count];
        if (in.readNBytes(bytes, 0, count) < count) {
            throw new EOFException();
        }
        position += count;
        streamed += count;
        return ByteBuffer.wrap(bytes);
    }

    private Bytes unpack() throws IOException {
        Path temporary = fitsTheHeap() ? null : temporaryFile();
        try (InputStream in = opener.open()) {
            if (temporary == null) {
                byte[] bytes = new byte[(int) size];
                int count = in.readNBytes(bytes, 0, bytes.length);
                in.transferTo(OutputStream.nullOutputStream());
                return new HeldBytes(file, ByteBuffer.wrap(bytes, 0, count));
            }
            try (FileChannel channel = FileChannel.open(temporary, READ, WRITE, DELETE_ON_CLOSE)) {
                in.transferTo(Channels.newOutputStream(channel));
                return HeldBytes.mapped(file, channel);
            }
        }
    }

    private boolean fitsTheHeap() {
        Runtime runtime = Runtime.getRuntime();
        long used = runtime.totalMemory() - runtime.freeMemory();
        return size <= SMALL || (size < MAX_READ && used + size < runtime.maxMemory() / 3);
    }

    /** Null where the temporary folder is read-only and the heap has to do. */
    private @Nullable Path temporaryFile() throws IOException {
        try {
            return Files.createTempFile("neuroengine-", ".unpacked");
        } catch (IOException e) {
            if (size < MAX_READ) {
                return null;
            }
            throw new IOException("it cannot be unpacked, since the temporary folder cannot be written", e);
        }
    }
}
