package org.neuroengine.formats.internal;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.neuroengine.formats.BadInputException;

/** Decides which column of a table of events says what was spoken. */
public final class LabelColumn {
    /** Names that can only mean the spoken text, the surest first. */
    private static final List<String> SURE = List.of("text", "transcription", "transcript");

    /** Names that usually mean it, the likeliest first. */
    private static final List<String> LIKELY =
            List.of("sentence", "word", "phoneme", "phone", "label", "item", "trial_type", "type", "value");

    /** Other names under which labs keep it. */
    private static final Pattern POSSIBLE =
            Pattern.compile("condition|stim(ulus|uli)?(_?name)?|syllable|utterance|phrase|prompt|words|labels");

    private static final Pattern NEVER = Pattern.compile(
            "onset|offset|start|end|duration|(start|stop)_time|hed|notes?|comments?|status.*|subject|speaker|channels?|.*file");

    /** Labels that say what kind of event a row is, and not what was said in it. */
    private static final Pattern KIND = Pattern.compile(
            "(?i)(word|sentence|syllable|stim(ulus)?|trial|speech|speak|cue|go|response|fixation|rest|baseline|iti)s?([ _-]\\w+)?");

    private static final Pattern LETTERS = Pattern.compile("\\p{L}");
    private static final Pattern NOT_WORDS = Pattern.compile("(?i)true|false|nan|none|[-+.\\de]*\\d|.*\\.[a-z]\\w\\w");

    private LabelColumn() {}

    /**
     * The events with their text from the column {@code wanted}, or if that is empty, from the only plausible one.
     *
     * @param file for messages
     * @param notices is told what was taken and what was passed over
     */
    public static List<Event> apply(List<Event> events, String wanted, Object file, Consumer<String> notices) {
        Set<String> columns = columns(events);
        if (!wanted.isEmpty()) {
            // In NWB the name may start with that of a table, which the reader has already taken.
            String column =
                    columns.contains(Event.columnName(wanted)) ? wanted : wanted.substring(wanted.indexOf('/') + 1);
            if (!events.isEmpty() && !columns.contains(Event.columnName(column))) {
                throw new BadInputException(
                        "%s: its events have no column %s. They have %s.",
                        file, wanted, columns.isEmpty() ? "only a text each" : String.join(", ", columns));
            }
            return labelled(events, column);
        }
        List<String> worded = worded(events);
        String likeliest = likeliest(events);
        if (likeliest.isEmpty()) {
            if (!worded.isEmpty()) {
                notices.accept(
                        "its events are left without text; --label-column chooses among " + examples(events, worded));
            }
            return events;
        }
        List<String> others = new ArrayList<>(worded);
        others.remove(likeliest);
        List<String> plausible = new ArrayList<>(List.of(likeliest));
        for (String other : others) {
            if (isRival(events, likeliest, other)) {
                plausible.add(other);
            }
        }
        if (plausible.size() > 1) {
            throw new BadInputException(
                    "%s: several columns of its events could be the text. Choose one with --label-column: %s.",
                    file, examples(events, plausible));
        }
        if (!others.isEmpty()) {
            notices.accept("took the text from the column %s and not %s; --label-column chooses another"
                    .formatted(likeliest, String.join(", ", others)));
        } else if (!SURE.contains(likeliest) && !LIKELY.contains(likeliest)) {
            notices.accept("took the text from " + likeliest + ", the only column of words");
        }
        return labelled(events, likeliest);
    }

    /** The events with their text from the likeliest column, for showing. Those that are no table stay as they are. */
    public static List<Event> provisional(List<Event> events) {
        String column = likeliest(events);
        return column.isEmpty() ? events : labelled(events, column);
    }

    /** The events with their text from the first of some columns that holds any; if none does, as they are. */
    public static List<Event> preferring(List<Event> events, List<String> columns) {
        for (String column : columns) {
            if (!values(events, column).isEmpty()) {
                return labelled(events, column);
            }
        }
        return events;
    }

    /** Empty if no column stands out. */
    private static String likeliest(List<Event> events) {
        List<String> worded = worded(events);
        List<String> possible =
                worded.stream().filter(POSSIBLE.asMatchPredicate()).toList();
        for (List<String> names : List.of(SURE, LIKELY)) {
            for (String name : names) {
                boolean codes = name.equals("value") && !worded.contains(name) && !possible.isEmpty();
                if (!codes && !values(events, name).isEmpty()) {
                    return name;
                }
            }
        }
        List<String> candidates = possible.isEmpty() ? worded : possible;
        return candidates.size() == 1 ? candidates.get(0) : "";
    }

    /** A column is as plausible as the likeliest if it could hold the text and tells more events apart. */
    private static boolean isRival(List<Event> events, String likeliest, String other) {
        Set<String> taken = values(events, likeliest);
        if (SURE.contains(likeliest) || values(events, other).size() <= taken.size()) {
            return false;
        }
        boolean onlyKinds = taken.stream().allMatch(KIND.asMatchPredicate());
        return onlyKinds || LIKELY.contains(other) || POSSIBLE.matcher(other).matches();
    }

    /** The columns that mostly hold words, and not numbers, flags or the names of files. */
    private static List<String> worded(List<Event> events) {
        List<String> worded = new ArrayList<>();
        for (String column : columns(events)) {
            Set<String> values = NEVER.matcher(column).matches() ? Set.of() : values(events, column);
            if (2 * values.stream().filter(LabelColumn::isWords).count() >= Math.max(1, values.size())) {
                worded.add(column);
            }
        }
        return worded;
    }

    private static boolean isWords(String cell) {
        return LETTERS.matcher(cell).find() && !NOT_WORDS.matcher(cell).matches();
    }

    private static Set<String> columns(List<Event> events) {
        return events.isEmpty() ? Set.of() : events.get(0).columns().keySet();
    }

    private static Set<String> values(List<Event> events, String column) {
        Set<String> values = new LinkedHashSet<>();
        for (Event event : events) {
            values.add(event.columns().getOrDefault(column, ""));
        }
        values.remove("");
        return values;
    }

    private static List<Event> labelled(List<Event> events, String column) {
        return events.stream()
                .map(event -> event.withText(event.column(column)))
                .toList();
    }

    private static String examples(List<Event> events, List<String> columns) {
        List<String> examples = new ArrayList<>();
        for (String column : columns) {
            examples.add(
                    column + " (such as \"" + values(events, column).iterator().next() + "\")");
        }
        return String.join(", ", examples);
    }
}
