package org.neuroengine.speech.internal.data.description;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.speech.internal.support.settings.Names;

/**
 * Names files below a folder. Within one name, {@code *} stands for anything, {@code (a|b)} for either, and
 * {@code <day>} for anything that is then the column day. A column that is known already stands for its value.
 */
public final class PathPattern {
    private static final Pattern TOKEN = Pattern.compile("\\*+|<(\\w+)>|\\(([^()|]*(?:\\|[^()|]*)+)\\)");

    /** Matching a name tries every way to share it among these. */
    private static final int MAX_TOKENS = 5;

    private static final int MAX_LENGTH = 1000;

    private final List<String> steps;
    private final boolean absolute;

    /** {@code columns} has what the names in angle brackets stood for. */
    public record Match(Path file, Map<String, String> columns) {}

    private record Step(Pattern regex, List<String> columns) {}

    public PathPattern(String pattern) {
        String slashed = composed(pattern.replace('\\', '/'));
        absolute = slashed.startsWith("/");
        steps = List.of(slashed.split("/", -1)).stream()
                .filter(step -> !step.matches("\\.?"))
                .toList();
    }

    /** macOS may spell an accent in two characters. */
    private static String composed(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC);
    }

    static void check(String key, String pattern) {
        if (pattern.length() > MAX_LENGTH || pattern.indexOf(0) >= 0) {
            throw new IllegalArgumentException(key + " must be a path of at most " + MAX_LENGTH + " characters");
        }
        for (String step : new PathPattern(pattern).steps) {
            if (TOKEN.matcher(step).results().count() > MAX_TOKENS || step.contains("**")) {
                throw new IllegalArgumentException(key + " can have at most " + MAX_TOKENS
                        + " wildcards in one name, and a * for each folder rather than **, got " + step);
            }
        }
    }

    /** In natural order, and only those in or at {@code within}. Links count though their contents are missing. */
    List<Match> find(Path root, Path within, Map<String, String> known) {
        List<Match> matches = List.of(new Match(absolute ? root.getRoot() : root, known));
        for (String step : steps) {
            List<Match> next = new ArrayList<>();
            for (Match match : matches) {
                next.addAll(follow(match, step, within));
            }
            matches = next;
        }
        return within.equals(root)
                ? matches
                : matches.stream()
                        .filter(match -> match.file().startsWith(within))
                        .toList();
    }

    public List<Match> find(Path root, Map<String, String> known) {
        return find(root, root, known);
    }

    private static List<Match> follow(Match from, String text, Path within) {
        Path folder = from.file();
        if (!TOKEN.matcher(text).find()) {
            try {
                Path literal = folder.resolve(text).normalize();
                if (Files.exists(literal, LinkOption.NOFOLLOW_LINKS)) {
                    return List.of(new Match(literal, from.columns()));
                }
            } catch (InvalidPathException e) {
                return List.of();
            }
        }
        Step step = step(text, from.columns());
        List<Match> matches = new ArrayList<>();
        for (Path child : children(folder, within)) {
            Matcher name = step.regex().matcher(composed(String.valueOf(child.getFileName())));
            if (name.matches()) {
                Map<String, String> columns = new HashMap<>(from.columns());
                for (int i = 0; i < step.columns().size(); i++) {
                    columns.put(step.columns().get(i), name.group(i + 1));
                }
                matches.add(new Match(child, columns));
            }
        }
        matches.sort(Comparator.comparing(match -> String.valueOf(match.file().getFileName()), Names.NATURAL));
        return matches;
    }

    /** Above {@code within}, only the way down to it. */
    private static List<Path> children(Path folder, Path within) {
        if (within.startsWith(folder) && !within.equals(folder)) {
            return List.of(folder.resolve(within.getName(folder.getNameCount())));
        }
        return Files.isDirectory(folder) && Files.isReadable(folder) ? FileNames.children(folder) : List.of();
    }

    private static Step step(String text, Map<String, String> known) {
        StringBuilder regex = new StringBuilder();
        List<String> columns = new ArrayList<>();
        Matcher token = TOKEN.matcher(text);
        int done = 0;
        while (token.find()) {
            regex.append(Pattern.quote(text.substring(done, token.start())));
            done = token.end();
            if (token.group(2) != null) {
                List<String> choices = List.of(token.group(2).split("\\|", -1));
                regex.append("(?:"
                        + String.join("|", choices.stream().map(Pattern::quote).toList()) + ")");
            } else if (token.group(1) == null) {
                regex.append(".*");
            } else if (known.containsKey(Event.columnName(token.group(1)))) {
                regex.append(Pattern.quote(known.get(Event.columnName(token.group(1)))));
            } else {
                regex.append("(.+?)");
                columns.add(Event.columnName(token.group(1)));
            }
        }
        return new Step(Pattern.compile(regex + Pattern.quote(text.substring(done))), columns);
    }
}
