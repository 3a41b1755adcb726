package org.neuroengine.speech.internal.run;

import java.util.ArrayList;
import java.util.List;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Session;
import org.neuroengine.speech.internal.data.Trial;

/** Whose signal a caller says it is, and of which day. Either may be empty. */
public record Speaker(String subject, String day) {
    public static final Speaker UNNAMED = new Speaker("", "");

    /** Fills in what the trials leave open, and refuses to contradict them. */
    public List<Trial> assign(List<Trial> trials) {
        List<Trial> assigned = new ArrayList<>();
        for (Trial trial : trials) {
            Session own = trial.session();
            String whose = agreed("subject", subject, own.subject(), trial);
            String when = agreed("day", day, own.day(), trial);
            assigned.add(trial.in(new Session(whose, when, own.task(), own.block())));
        }
        return assigned;
    }

    private static String agreed(String what, String given, String stated, Trial trial) {
        if (!given.isEmpty() && !stated.isEmpty() && !given.equals(stated)) {
            throw new BadInputException(
                    "%s: its %s is %s, and --%s says %s. That flag is for data that names no %s.",
                    trial.place(), what, stated, what, given, what);
        }
        return given.isEmpty() ? stated : given;
    }
}
