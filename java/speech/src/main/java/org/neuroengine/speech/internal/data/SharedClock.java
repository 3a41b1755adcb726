package org.neuroengine.speech.internal.data;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.labels.Labels;
import org.neuroengine.speech.internal.data.description.Description;
import org.neuroengine.speech.internal.data.description.PathPattern;
import org.neuroengine.speech.internal.support.work.Context;

/** A transcript and a sound that every recording of a data set heard, on a clock of their own. */
final class SharedClock {
    private final Description.Shared rule;
    private final List<Event> transcript;
    private final @Nullable Path audio;

    /** {@code tier} is for a transcript that is a TextGrid. */
    SharedClock(Description.Shared rule, Path root, String tier, Context context) {
        this.rule = rule;
        transcript = rule.transcript().isEmpty() ? List.of() : read(rule, root, tier);
        audio = rule.audio().isEmpty() ? null : find(root, rule.audio());
        if (audio == null && !rule.audio().isEmpty()) {
            context.notice("The trials have no audio, since there is no %s in %s.", rule.audio(), root);
        }
    }

    private static @Nullable Path find(Path root, String pattern) {
        List<PathPattern.Match> found = new PathPattern(pattern).find(root, Map.of());
        if (found.size() > 1) {
            throw new BadInputException("%s: several files are like %s. Name one in the description.", root, pattern);
        }
        return found.isEmpty() ? null : found.get(0).file();
    }

    private static List<Event> read(Description.Shared rule, Path root, String tier) {
        Path file = find(root, rule.transcript());
        if (file == null) {
            throw new BadInputException(
                    "%s: there is no %s, which holds the words. Has it been downloaded?", root, rule.transcript());
        }
        if (Labels.isTextGrid(file)) {
            return Labels.events(file, tier, notice -> {});
        }
        return rule.start().isEmpty()
                ? Labels.table(file)
                : Labels.table(file, Event.columnName(rule.start()), Event.columnName(rule.end()));
    }

    boolean hasTranscript() {
        return !rule.transcript().isEmpty();
    }

    @Nullable
    Path audio() {
        return audio;
    }

    /** When this clock is 0 in a recording. */
    double origin(Contents contents, Path recording) {
        double offset = requireNonNullElse(rule.offset(), 0.0);
        if (rule.startsAt().isEmpty()) {
            return offset;
        }
        List<Event> marks = contents.events().stream().filter(this::isStart).toList();
        if (marks.size() != 1) {
            throw new BadInputException(
                    "%s: it has %d events \"%s\", and the shared clock starts at one. Correct the events or starts_at.",
                    recording, marks.size(), rule.startsAt());
        }
        return marks.get(0).onset() + offset;
    }

    private boolean isStart(Event event) {
        return event.text().equalsIgnoreCase(rule.startsAt())
                || event.columns().values().stream().anyMatch(rule.startsAt()::equalsIgnoreCase);
    }

    /** The transcript among a recording's samples. */
    List<Event> events(Contents contents, double origin, double rate) {
        Event start = new Event(origin, 0, "");
        // An event of the recording has been moved to its sample already, and must not be moved twice.
        double moved =
                rule.startsAt().isEmpty() ? 0 : contents.placed(start, rate).onset() - origin;
        List<Event> events = new ArrayList<>();
        for (Event word : transcript) {
            events.add(contents.placed(word.at(origin - moved + word.onset(), word.duration()), rate));
        }
        return events;
    }
}
