package org.neuroengine.speech.internal.model.language;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.text.TextFile;

/** Text files that may be gzipped, as language models and lexicons often are. */
final class PackedText {
    private static final int BUFFER_BYTES = 1 << 16;

    private PackedText() {}

    private static boolean isZipped(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.read() == 0x1F && in.read() == 0x8B;
        }
    }

    private static InputStream unzip(Path file) throws IOException {
        InputStream zipped = Files.newInputStream(file);
        try {
            return new GZIPInputStream(zipped, BUFFER_BYTES);
        } catch (IOException e) {
            zipped.close();
            throw e;
        }
    }

    /** The first bytes, each as a character, in which ASCII can be found whatever the encoding. */
    static String start(Path file) throws IOException {
        try (InputStream in = isZipped(file) ? unzip(file) : Files.newInputStream(file)) {
            return new String(in.readNBytes(BUFFER_BYTES), StandardCharsets.ISO_8859_1);
        }
    }

    /** For a file of any size. */
    static BufferedReader open(Path file) throws IOException {
        return isZipped(file)
                ? new BufferedReader(new InputStreamReader(unzip(file), StandardCharsets.UTF_8))
                : TextFile.open(file, TextFile.charset(file));
    }

    static String read(Path file) {
        try {
            if (Files.isDirectory(file) || !isZipped(file)) {
                return TextFile.read(file);
            }
            try (InputStream in = unzip(file)) {
                byte[] bytes = in.readNBytes(Limits.TEXT_BYTES);
                String text = TextFile.decode(bytes, 0, bytes.length);
                if (in.read() >= 0 || text.indexOf(0) >= 0) {
                    throw new BadInputException(
                            "%s: gzipped UTF-8 text of at most %d MB is needed here.", file, Limits.TEXT_BYTES >> 20);
                }
                return text;
            }
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
    }
}
