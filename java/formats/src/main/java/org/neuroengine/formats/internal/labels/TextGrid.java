package org.neuroengine.formats.internal.labels;

import java.io.EOFException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.text.Numerals;
import org.neuroengine.formats.internal.text.TextFile;

/** The tiers of a TextGrid, in order, without their unlabelled intervals. A point is an event of no duration. */
public record TextGrid(Map<String, List<Event>> tiers) {
    /** The long form is the short one with commentary, so both are the same numbers and quoted texts in turn. */
    public static TextGrid read(Path file) {
        Tokens tokens = new Tokens(file, TextFile.read(file));
        if (!tokens.text.contains("ooTextFile")
                || !tokens.string().startsWith("ooTextFile")
                || !tokens.string().equals("TextGrid")) {
            throw new BadInputException("%s: this is not a TextGrid. Save it from Praat as a text file.", file);
        }
        tokens.number();
        tokens.number();
        Map<String, List<Event>> tiers = new LinkedHashMap<>();
        for (double left = tokens.text.contains("<absent>") ? 0 : tokens.number(); left > 0; left--) {
            boolean points = !tokens.string().equals("IntervalTier");
            String name = tokens.string();
            tokens.number();
            tokens.number();
            List<Event> events = new ArrayList<>();
            for (double items = tokens.number(); items > 0; items--) {
                double start = tokens.number() + 0.0;
                double end = points ? start : tokens.number();
                String label = tokens.string().strip();
                if (!label.isEmpty()) {
                    events.add(new Event(start, end - start, label, file.getFileName() + ", line " + tokens.line));
                }
            }
            tiers.put(tiers.containsKey(name) ? name + "#" + (tiers.size() + 1) : name, events);
        }
        return new TextGrid(tiers);
    }

    private static final class Tokens {
        private final Path file;
        private final String text;
        private int at;
        private int line = 1;

        Tokens(Path file, String text) {
            this.file = file;
            this.text = text;
        }

        double number() {
            String token = next();
            double value = Numerals.POINT.parse(token);
            if (!Double.isFinite(value)) {
                throw new BadInputException("%s, line %d: there should be a number here.", file, line);
            }
            return value;
        }

        String string() {
            String token = next();
            if (!token.startsWith("\"")) {
                throw new BadInputException("%s, line %d: there should be a quoted text here.", file, line);
            }
            return token.substring(1);
        }

        /** A number, or a text after its opening quote. */
        private String next() {
            while (true) {
                char c = take();
                StringBuilder token = new StringBuilder().append(c);
                if (c == '"') {
                    for (c = take(); c != '"' || (text.startsWith("\"", at) && take() == '"'); c = take()) {
                        token.append(c);
                    }
                    return token.toString();
                }
                if (c == '!' || c == '[') {
                    for (char end = c == '!' ? '\n' : ']'; c != end; ) {
                        c = take();
                    }
                } else if (Character.isDigit(c) || c == '-' || c == '.') {
                    while (at < text.length() && !Character.isWhitespace(text.charAt(at))) {
                        token.append(take());
                    }
                    return token.toString();
                }
            }
        }

        private char take() {
            if (at == text.length()) {
                throw BadInputException.reading(file, new EOFException());
            }
            line += text.charAt(at) == '\n' ? 1 : 0;
            return text.charAt(at++);
        }
    }
}
