package org.neuroengine.speech.internal.model.language;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.text.Numerals;
import org.neuroengine.formats.internal.text.TextFile;

/** Reads the ARPA format a line at a time. Words are put in lower case, as transcripts are. */
final class Arpa {
    private static final Pattern COUNT = Pattern.compile("ngram\\s+\\d+\\s*=\\s*(\\d{1,12})");
    private static final Pattern SECTION = Pattern.compile("\\\\(\\d{1,2})-grams:");
    private static final int PREAMBLE_LINES = 200;

    private Arpa() {}

    /** Empty if the file is in no such format. */
    static Optional<NGrams> read(Path file) {
        try (BufferedReader lines = open(file)) {
            for (int number = 1; number <= PREAMBLE_LINES; number++) {
                if (TextFile.trim(requireNonNullElse(lines.readLine(), "")).equals("\\data\\")) {
                    return Optional.of(body(file, lines, number));
                }
            }
            return Optional.empty();
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
    }

    private static BufferedReader open(Path file) throws IOException {
        boolean zipped;
        try (InputStream in = Files.newInputStream(file)) {
            zipped = in.read() == 0x1F && in.read() == 0x8B;
        }
        return zipped
                ? new BufferedReader(
                        new InputStreamReader(new GZIPInputStream(Files.newInputStream(file)), StandardCharsets.UTF_8))
                : TextFile.open(file, TextFile.charset(file));
    }

    private static NGrams body(Path file, BufferedReader lines, long before) throws IOException {
        NGrams model = new NGrams();
        long missing = 0;
        long number = before;
        int order = 0;
        for (String raw = lines.readLine(); raw != null; raw = lines.readLine()) {
            String line = TextFile.trim(raw);
            number++;
            Matcher header = (line.startsWith("\\") ? SECTION : COUNT).matcher(line);
            if (line.equals("\\end\\")) {
                if (missing != 0) {
                    throw new BadInputException(
                            "%s: its header counts %+d n-grams against what it holds.", file, missing);
                }
                return model;
            } else if (header.matches()) {
                order = line.startsWith("\\") ? Integer.parseInt(header.group(1)) : order;
                missing += line.startsWith("\\") ? 0 : Long.parseLong(header.group(1));
            } else if (!line.isEmpty()) {
                List<String> fields = List.of(line.toLowerCase(Locale.ROOT).split("\\s+"));
                double probability = logarithm(fields.get(0));
                double backOff = fields.size() == order + 2 ? logarithm(fields.get(order + 1)) : 0;
                if (order == 0
                        || fields.size() <= order
                        || fields.size() > order + 2
                        || Double.isNaN(probability + backOff)) {
                    throw new BadInputException(
                            "%s, line %d: this is not a probability and %d words.", file, number, order);
                }
                model.add(fields.subList(1, order + 1), probability, backOff);
                missing--;
            }
        }
        throw new EOFException();
    }

    private static double logarithm(String tenBased) {
        return Math.log(10) * (tenBased.equals("-inf") ? -99 : Numerals.POINT.parse(tenBased));
    }
}
