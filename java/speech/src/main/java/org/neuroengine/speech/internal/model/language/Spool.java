package org.neuroengine.speech.internal.model.language;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** 32-bit values that are added one after another. Once they are many, they move to a file that goes when it is closed. */
final class Spool implements AutoCloseable {
    /** The most values that wait in the heap. */
    private static final int HELD = 1 << 16;

    private final Path folder;
    private int[] held = new int[16];
    private int count;
    private long written;
    private @Nullable FileChannel file;

    Spool(Path folder) {
        this.folder = folder;
    }

    long size() {
        return written + count;
    }

    void add(int value) {
        if (count == HELD) {
            flush();
        } else if (count == held.length) {
            held = Arrays.copyOf(held, 2 * count);
        }
        held[count++] = value;
    }

    void addFloat(float value) {
        add(Float.floatToRawIntBits(value));
    }

    private void flush() {
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * count).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(held, 0, count);
        try {
            if (file == null) {
                file = FileChannel.open(
                        Files.createTempFile(folder, "neuroengine", ".spool"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            while (bytes.hasRemaining()) {
                file.write(bytes);
            }
        } catch (IOException e) {
            throw failure(e);
        }
        written += count;
        count = 0;
    }

    /** Copies {@code length} values, starting with the one numbered {@code from}. */
    void read(long from, int[] into, int length) {
        FileChannel source = file;
        if (source == null) {
            System.arraycopy(held, (int) from, into, 0, length);
            return;
        }
        flush();
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * length).order(ByteOrder.LITTLE_ENDIAN);
        try {
            while (bytes.hasRemaining()) {
                if (source.read(bytes, Integer.BYTES * from + bytes.position()) < 0) {
                    throw new EOFException("a temporary file was cut short");
                }
            }
        } catch (IOException e) {
            throw failure(e);
        }
        bytes.flip().asIntBuffer().get(into, 0, length);
    }

    /** All that was added, which stays readable after closing. */
    Column column() {
        FileChannel source = file;
        if (source == null) {
            return Column.of(Arrays.copyOf(held, count));
        }
        flush();
        try {
            return Column.map(source, 0, Math.toIntExact(written));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private UncheckedIOException failure(IOException cause) {
        return new UncheckedIOException("cannot write in " + folder + ": " + cause.getMessage(), cause);
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }
}
