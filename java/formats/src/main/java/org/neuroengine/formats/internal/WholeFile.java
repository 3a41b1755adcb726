package org.neuroengine.formats.internal;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.UnaryOperator;
import org.neuroengine.formats.BadInputException;

/** Writes a file so that it is either whole or as it was: under another name, then to the disk, then renamed. */
public final class WholeFile {
    /** Lets a test put a failing disk under this thread's writes. */
    public static final ThreadLocal<UnaryOperator<OutputStream>> DISK =
            ThreadLocal.withInitial(UnaryOperator::identity);

    private WholeFile() {}

    /** Creates a folder for results, with those above it. */
    public static Path folder(Path folder) {
        try {
            return Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
        } catch (IOException e) {
            throw new BadInputException("%s: this folder cannot be made. Choose another place.", folder);
        }
    }

    /** Produces a file's bytes. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    public static void write(Path file, String text) {
        write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    }

    public static void write(Path file, Content content) {
        Path partial = file.resolveSibling("." + file.getFileName() + ".partial");
        try {
            try (FileOutputStream disk = new FileOutputStream(partial.toFile())) {
                OutputStream out = new BufferedOutputStream(DISK.get().apply(disk), 1 << 16);
                content.writeTo(out);
                out.flush();
                disk.getFD().sync();
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + file + ": " + e.getMessage(), e);
        } finally {
            partial.toFile().delete();
        }
    }
}
