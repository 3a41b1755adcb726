package org.neuroengine.formats.internal.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;

/** The one place where bytes become text: UTF-8, UTF-16 or UTF-32 with or without a mark, else Windows-1252. */
public final class TextFile {
    private static final Charset WINDOWS = Charset.forName("windows-1252");
    private static final char MARK = 0xFEFF;

    /** A whole word of high bytes, a byte that Windows-1252 lacks, UTF-8's mark or its accented letters, or Shift JIS's kana. */
    private static final Pattern NOT_WESTERN =
            Pattern.compile("[\\xA1-\\xFF]{4}|[\\x81\\x8D\\x8F\\x90\\x9D]|\\xEF\\xBB\\xBF|\\xC3[\\xA0-\\xBF]"
                    + "|(\\x82[\\x9F-\\xF1]|\\x83[\\x40-\\x96]){2}");

    private TextFile() {}

    /** The whole text, with every line ending as a line feed. */
    public static String read(Path file) {
        try {
            if (Files.isDirectory(file) || Files.size(file) > Limits.TEXT_BYTES) {
                throw new BadInputException(
                        "%s: a text file of at most %d MB is needed here.", file, Limits.TEXT_BYTES >> 20);
            }
            StringWriter text = new StringWriter();
            try (Reader reader = open(file, charset(file))) {
                reader.transferTo(text);
            }
            // DOS programs end a file with Ctrl-Z, and some editors pad it with zeros.
            String content = text.toString().replaceAll("\r+\n|\r", "\n").replace(String.valueOf(MARK), "");
            int end = content.length();
            while (end > 0 && (content.charAt(end - 1) == 0x1A || content.charAt(end - 1) == 0)) {
                end--;
            }
            if (content.lastIndexOf(0, end - 1) >= 0) {
                throw new BadInputException("%s: this is not a text file. Save it as UTF-8 text.", file);
            }
            return content.substring(0, end);
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
    }

    /** Text inside a binary file: UTF-8 if it is valid as that, else Windows-1252. */
    public static String decode(byte[] bytes, int from, int count) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes, from, count))
                    .toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, from, count, WINDOWS);
        }
    }

    /** Without spaces at either end, no-break and zero-width ones included. */
    public static String trim(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isSpace(text.charAt(from))) {
            from++;
        }
        while (to > from && isSpace(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    private static boolean isSpace(char c) {
        return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0x200B || c == MARK));
    }

    /** Positioned after the byte-order mark. */
    public static BufferedReader open(Path file, Charset charset) throws IOException {
        BufferedReader reader = new BufferedReader(new InputStreamReader(Files.newInputStream(file), charset));
        reader.mark(1);
        if (reader.read() != MARK) {
            reader.reset();
        }
        return reader;
    }

    public static Charset charset(Path file) throws IOException {
        String start;
        try (InputStream in = Files.newInputStream(file)) {
            start = HexFormat.of().formatHex(in.readNBytes(4));
        }
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Charset.forName(start.startsWith("ff") ? "UTF-32LE" : "UTF-32BE");
        }
        if (start.matches("fffe.*|..00..00")) {
            return StandardCharsets.UTF_16LE;
        }
        if (start.matches("feff.*|00..00..")) {
            return StandardCharsets.UTF_16BE;
        }
        try (Reader strict = Files.newBufferedReader(file)) {
            strict.transferTo(Writer.nullWriter());
            return StandardCharsets.UTF_8;
        } catch (CharacterCodingException e) {
            requireWestern(file);
            return WINDOWS;
        }
    }

    /** Other code pages cannot be told apart, so they are refused rather than guessed. */
    private static void requireWestern(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String bytes = new String(in.readNBytes(Limits.HEADER_BYTES), StandardCharsets.ISO_8859_1);
            Matcher odd = NOT_WESTERN.matcher(bytes);
            if (bytes.indexOf(0) < 0 && odd.find()) {
                throw new BadInputException(
                        "%s, line %d: this is neither all UTF-8 nor Western European text. Save it as UTF-8.",
                        file, bytes.substring(0, odd.end()).lines().count());
            }
        }
    }
}
