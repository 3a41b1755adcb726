package org.neuroengine.formats.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Events, told apart from the spans that a lab has marked as not to be used.
 *
 * @param bad each with the mark as its text; one of no duration is a cut in the recording
 */
public record BadSpans(List<Event> events, List<Event> bad) {
    /** The text of the spans that NWB keeps in a table of their own. */
    public static final String INVALID_TIMES = "invalid_times";

    /** As MNE-Python, BrainVision Analyzer and clinical reviewers write them. */
    private static final Pattern MARK =
            Pattern.compile("(?is)(\\w+/)?(bad_.*|bad (interval|segment|span|blink|arti?e?fact)s?(/.*)?"
                    + "|art[ie]facts?([_/:].*)?|invalid([ _]times?|_.*)?)");

    /** Where EEGLAB or MNE-Python has cut or joined recordings. EEGLAB's duration is that of what is gone. */
    private static final Pattern CUT = Pattern.compile("(?i)((bad|edge) )?boundary");

    /** The columns that say what kind of event a row is. A transcript's columns may hold any word. */
    private static final List<String> KINDS = List.of("trial_type", "type", "value", "label", "description", "tags");

    private static final Pattern REJECTING =
            Pattern.compile("(is_?)?(bad|invalid|art[ie]fact|exclude|reject)(e?d)?(_trial)?");
    private static final Pattern ACCEPTING = Pattern.compile("(is_?)?(good|valid)(_trial)?");

    public static BadSpans among(List<Event> all) {
        Doubt doubt = new Doubt(all);
        List<Event> events = new ArrayList<>();
        List<Event> bad = new ArrayList<>();
        for (Event event : all) {
            String mark = mark(event, doubt);
            if (mark.isEmpty()) {
                events.add(event);
            } else {
                boolean cut = CUT.matcher(mark).matches();
                bad.add(event.withText(mark).at(event.onset(), cut ? 0 : event.duration()));
            }
        }
        return new BadSpans(bad.isEmpty() ? events : LabelColumn.provisional(events), bad);
    }

    /** Empty for an event that is not marked. */
    private static String mark(Event event, Doubt doubt) {
        List<String> labels = event.columns().isEmpty()
                ? List.of(event.text())
                : KINDS.stream().map(event::column).toList();
        for (String label : labels) {
            if (MARK.matcher(label).matches() || CUT.matcher(label).matches() || doubt.isMark(label, event)) {
                return label;
            }
        }
        for (Map.Entry<String, String> cell : event.columns().entrySet()) {
            if (rejects(cell.getKey(), cell.getValue())) {
                return cell.getKey() + " = " + cell.getValue();
            }
        }
        return "";
    }

    /** Whether a column says of each row if it may be used. */
    public static boolean isVerdict(String column) {
        return rejects(column, "bad") || rejects(column, "true") || rejects(column, "false");
    }

    public static boolean rejects(String column, String cell) {
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "bad", "invalid" -> column.equals("status") || column.equals("quality");
            case "true", "yes", "1", "1.0" -> REJECTING.matcher(column).matches();
            case "false", "no", "0", "0.0" -> ACCEPTING.matcher(column).matches();
            default -> false;
        };
    }

    /** "Bad" may be a word of the task. It is a mark if it is in capitals among labels that are not, or lies over another event. */
    private static final class Doubt {
        private static final Pattern DOUBTFUL = Pattern.compile("(?is)bad([ :-].*)?");

        /** Events that share less than this are neighbours, with rounded times. */
        private static final double OVERLAP_SECONDS = 0.02;

        private final boolean capitalsStandOut;

        /** For each onset of another event, the latest end of those that have started by then. */
        private final TreeMap<Double, Double> ends = new TreeMap<>();

        Doubt(List<Event> all) {
            capitalsStandOut = all.stream()
                    .anyMatch(event -> !isCapitals(event.text())
                            && !MARK.matcher(event.text()).matches());
            for (Event event : all) {
                boolean plain = !DOUBTFUL.matcher(event.text()).matches()
                        && !MARK.matcher(event.text()).matches();
                if (plain && event.duration() > 0 && Double.isFinite(event.onset())) {
                    ends.merge(event.onset(), event.onset() + event.duration(), Math::max);
                }
            }
            double latest = Double.NEGATIVE_INFINITY;
            for (Map.Entry<Double, Double> entry : ends.entrySet()) {
                latest = Math.max(latest, entry.getValue());
                entry.setValue(latest);
            }
        }

        boolean isMark(String label, Event event) {
            if (!DOUBTFUL.matcher(label).matches()) {
                return false;
            }
            Map.Entry<Double, Double> before = ends.lowerEntry(event.onset() + event.duration() - OVERLAP_SECONDS);
            boolean overlaps = before != null && before.getValue() > event.onset() + OVERLAP_SECONDS;
            return overlaps || (capitalsStandOut && label.startsWith("BAD"));
        }

        private static boolean isCapitals(String text) {
            return text.equals(text.toUpperCase(Locale.ROOT));
        }
    }
}
