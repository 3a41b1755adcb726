package org.neuroengine.speech.internal.model.language;

import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.neuroengine.formats.internal.WholeFile;

/**
 * The file of a compiled language model or lexicon. After a label come little-endian 32-bit values: the number of
 * columns, the size of each, the columns, and a CRC-32C of all before. The label names the format's version and holds
 * a SHA-256 of what was compiled.
 */
final class ColumnFile {
    /** Any change to what a column holds needs a new one. */
    private static final int VERSION = 1;

    private static final int PIECE = 1 << 16;

    private ColumnFile() {}

    /** A multiple of four bytes, so that the values are aligned. */
    private static byte[] label(String fingerprint) {
        return ("neuroengine language " + VERSION + "\n" + fingerprint + "\n").getBytes(StandardCharsets.US_ASCII);
    }

    static void write(Path file, String fingerprint, List<Spool> columns) {
        WholeFile.write(file, disk -> {
            CheckedOutputStream out = new CheckedOutputStream(disk, new CRC32C());
            out.write(label(fingerprint));
            write(out, columns.size());
            for (Spool column : columns) {
                write(out, Math.toIntExact(column.size()));
            }
            int[] piece = new int[PIECE];
            for (Spool column : columns) {
                for (long from = 0; from < column.size(); from += PIECE) {
                    int count = (int) Math.min(PIECE, column.size() - from);
                    column.read(from, piece, count);
                    write(out, piece, count);
                }
            }
            write(out, (int) out.getChecksum().getValue());
        });
    }

    private static void write(OutputStream out, int value) throws IOException {
        write(out, new int[] {value}, 1);
    }

    private static void write(OutputStream out, int[] values, int count) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * count).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(values, 0, count);
        out.write(bytes.array());
    }

    /**
     * Maps a file. It is empty if the file has another version or was compiled from something else.
     *
     * @throws IOException if it is missing or damaged
     */
    static Optional<List<Column>> open(Path path, String fingerprint) throws IOException {
        try (FileChannel file = FileChannel.open(path)) {
            byte[] label = label(fingerprint);
            if (!read(file, 0, ByteBuffer.allocate(label.length)).equals(ByteBuffer.wrap(label))) {
                return Optional.empty();
            }
            verify(file);
            int count = Column.map(file, label.length, 1).get(0);
            Column sizes = Column.map(file, label.length + Integer.BYTES, count);
            long at = label.length + Integer.BYTES * (1L + count);
            List<Column> columns = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                columns.add(Column.map(file, at, sizes.get(i)));
                at += (long) Integer.BYTES * sizes.get(i);
            }
            return Optional.of(columns);
        }
    }

    private static void verify(FileChannel file) throws IOException {
        long end = file.size() - Integer.BYTES;
        CRC32C checksum = new CRC32C();
        ByteBuffer piece = ByteBuffer.allocateDirect(Integer.BYTES * PIECE).order(ByteOrder.LITTLE_ENDIAN);
        for (long at = 0; at < end; at += piece.capacity()) {
            checksum.update(read(file, at, piece.clear().limit((int) Math.min(piece.capacity(), end - at))));
        }
        if (read(file, end, piece.clear().limit(Integer.BYTES)).getInt() != (int) checksum.getValue()) {
            throw new IOException("its checksum is wrong");
        }
    }

    private static ByteBuffer read(FileChannel file, long at, ByteBuffer into) throws IOException {
        while (into.hasRemaining()) {
            if (file.read(into, at + into.position()) < 0) {
                throw new EOFException();
            }
        }
        return into.flip();
    }
}
