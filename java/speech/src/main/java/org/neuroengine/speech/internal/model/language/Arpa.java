package org.neuroengine.speech.internal.model.language;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.text.Numerals;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.support.work.Context;

/** Compiles the ARPA format a line at a time. Words are put in lower case, as transcripts are. */
final class Arpa {
    private static final Pattern COUNT = Pattern.compile("ngram\\s+(\\d{1,2})\\s*=\\s*(\\d{1,12})");
    private static final Pattern SECTION = Pattern.compile("\\\\(\\d{1,2})-grams:");
    private static final int PREAMBLE_LINES = 400;
    private static final int LINES_BETWEEN_REPORTS = 1 << 18;
    private static final long MAX_GRAMS = 2_000_000_000;

    /** With no more digits than this, a decimal is an exact integer over an exact power of ten. */
    private static final int EXACT_DIGITS = 15;

    private final Path file;
    private final BufferedReader lines;
    private final List<String> fields = new ArrayList<>();
    private String line = "";
    private long lineNumber;
    private int order;
    private long promised;
    private long twins;

    private Arpa(Path file, BufferedReader lines) {
        this.file = file;
        this.lines = lines;
    }

    /** Whether a file has the line that begins this format. Only its start is read. */
    static boolean recognises(Path file) throws IOException {
        return PackedText.start(file).lines().limit(PREAMBLE_LINES).anyMatch(Arpa::begins);
    }

    /** Whether a line is one that only this format has. */
    static boolean isHeading(String text) {
        String line = TextFile.trim(text);
        return SECTION.matcher(line).matches() || COUNT.matcher(line).matches();
    }

    private static boolean begins(String text) {
        return text.replaceAll("\\P{Graph}", "").equals("\\data\\");
    }

    static List<Spool> compile(Path file, Scratch scratch, Context context) {
        try (BufferedReader lines = PackedText.open(file)) {
            Arpa arpa = new Arpa(file, lines);
            while (!begins(arpa.line)) {
                arpa.next();
            }
            arpa.readCounts();
            return arpa.readGrams(scratch, context);
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
    }

    /** Moves to the next line that is not blank. */
    private void next() throws IOException {
        do {
            String text = lines.readLine();
            if (text == null) {
                throw new EOFException();
            }
            line = TextFile.trim(text);
            lineNumber++;
        } while (line.isEmpty());
    }

    private void readCounts() throws IOException {
        next();
        for (Matcher count = COUNT.matcher(line); count.matches(); count = COUNT.matcher(line)) {
            long grams = Long.parseLong(count.group(2));
            if (grams > MAX_GRAMS) {
                throw fault("one order may have " + MAX_GRAMS + " n-grams at most. Prune the model");
            }
            order = Math.max(order, Integer.parseInt(count.group(1)));
            promised += grams;
            next();
        }
        if (order == 0) {
            throw fault("a count such as \"ngram 1=5000\" must follow \\data\\");
        }
    }

    private List<Spool> readGrams(Scratch scratch, Context context) throws IOException {
        NGramCompiler compiler = new NGramCompiler(order, scratch);
        String task = "Compiling " + file.getFileName();
        long found = 0;
        int length = 0;
        for (; !line.equals("\\end\\"); next()) {
            if (line.startsWith("\\") || length == 0) {
                length = sectionLength();
            } else {
                add(length, compiler);
                if (++found % LINES_BETWEEN_REPORTS == 0 && found < promised) {
                    context.progress(task, found, promised);
                }
            }
        }
        lines.transferTo(Writer.nullWriter()); // gzip's checksum comes last
        if (found != promised) {
            throw new BadInputException(
                    "%s: its header counts %+d n-grams against what it holds.", file, promised - found);
        }
        if (twins > 0) {
            context.notice(
                    "%s has %d words that differ from others only in case. Of n-grams that are the same in lower case, the likeliest stays.",
                    file.getFileName(), twins);
        }
        List<Spool> columns = compiler.finish();
        if (found > LINES_BETWEEN_REPORTS) {
            context.progress(task, found, promised);
        }
        return columns;
    }

    private int sectionLength() {
        Matcher section = SECTION.matcher(line);
        int length = section.matches() ? Integer.parseInt(section.group(1)) : 0;
        if (length < 1 || length > order) {
            throw fault("a heading from \\1-grams: to \\" + order + "-grams: is needed here");
        }
        return length;
    }

    private void add(int length, NGramCompiler compiler) {
        split(line.toLowerCase(Locale.ROOT));
        double probability = logarithm(fields.get(0));
        double backOff = fields.size() == length + 2 ? logarithm(fields.get(length + 1)) : 0;
        if (fields.size() <= length || fields.size() > length + 2 || !Float.isFinite((float) (probability + backOff))) {
            throw fault("this is not a probability and " + length + " words");
        }
        if (length == 1 && compiler.has(fields.get(1))) {
            twins++;
        }
        compiler.add(fields.subList(1, length + 1), probability, backOff);
    }

    private void split(String text) {
        fields.clear();
        int start = 0;
        for (int at = 0; at <= text.length(); at++) {
            if (at == text.length() || text.charAt(at) == ' ' || text.charAt(at) == '\t') {
                if (at > start) {
                    fields.add(text.substring(start, at));
                }
                start = at + 1;
            }
        }
    }

    private static double logarithm(String tenBased) {
        double value = plainNegative(tenBased);
        if (Double.isNaN(value)) {
            value = tenBased.equals("-inf") || tenBased.equals("-infinity") ? -99 : Numerals.POINT.parse(tenBased);
        }
        return Math.log(10) * value;
    }

    /** A quick reading of the usual form, such as -2.30103; NaN for any other. */
    private static double plainNegative(String text) {
        int point = text.indexOf('.');
        if (text.charAt(0) != '-' || point < 2 || text.length() > EXACT_DIGITS + 2) {
            return Double.NaN;
        }
        long digits = 0;
        long scale = 1;
        for (int at = 1; at < text.length(); at++) {
            char letter = text.charAt(at);
            if (letter >= '0' && letter <= '9') {
                digits = 10 * digits + (letter - '0');
                scale *= at > point ? 10 : 1;
            } else if (at != point) {
                return Double.NaN;
            }
        }
        return (double) -digits / scale;
    }

    private BadInputException fault(String problem) {
        return new BadInputException("%s, line %d: %s.", file, lineNumber, problem);
    }
}
