package org.neuroengine.speech.internal.support.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32C;
import org.neuroengine.engine.internal.CacheFolder;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.support.work.Context;

/** Checksums of whole files, to tell whether one has changed. Each file is read once. For one thread. */
public final class FileSums {
    /** The sum of a file this large is kept in the cache, under the file's path, size and time of change. */
    private static final long KEPT_BYTES = 64L << 20;

    private final Map<Path, String> known = new HashMap<>();
    private final ByteBuffer piece = ByteBuffer.allocateDirect(1 << 18);
    private final Context context;

    public FileSums(Context context) {
        this.context = context;
    }

    /** The same for the same bytes under any name. */
    public String of(Path file) {
        return known.computeIfAbsent(file, this::find);
    }

    private String find(Path file) {
        try {
            return Files.size(file) < KEPT_BYTES ? compute(file) : kept(file);
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
    }

    private String kept(Path file) throws IOException {
        String key = new Digest()
                .add(file.toRealPath() + " " + Files.size(file) + " " + Files.getLastModifiedTime(file))
                .hex();
        Path note = CacheFolder.path().resolve("sums").resolve(key);
        if (Files.isReadable(note)) {
            return Files.readString(note, StandardCharsets.ISO_8859_1);
        }
        String sum = compute(file);
        try {
            WholeFile.write(WholeFile.folder(note.resolveSibling("")).resolve(key), sum);
        } catch (BadInputException | UncheckedIOException e) {
            context.notice("The cache cannot be written, so large files are read through at every start.");
        }
        return sum;
    }

    private String compute(Path file) throws IOException {
        CRC32C sum = new CRC32C();
        try (FileChannel in = FileChannel.open(file)) {
            while (in.read(piece.clear()) > 0) {
                sum.update(piece.flip());
                context.stopIfAsked();
            }
            return in.size() + ":" + Long.toHexString(sum.getValue());
        }
    }
}
