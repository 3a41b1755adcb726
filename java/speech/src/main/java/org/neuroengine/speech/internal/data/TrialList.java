package org.neuroengine.speech.internal.data;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.work.Context;

/** The trials that have been found, the problems on the way, and what was left out and why. */
final class TrialList {
    static final String REST = "spans of rest";
    static final String MARKED_BAD = "trials that are marked bad";

    private final List<Trial> trials = new ArrayList<>();
    private final Consumer<BadInputException> problems;

    /** By reason, the places. */
    private final Map<String, List<String>> leftOut = new LinkedHashMap<>();

    private boolean troubled;

    TrialList(Consumer<BadInputException> problems) {
        this.problems = problems;
    }

    void add(Trial trial) {
        trials.add(trial);
    }

    /** A refusal becomes a problem, and the work goes on if the problems' consumer lets it. */
    void attempt(Runnable work) {
        try {
            work.run();
        } catch (BadInputException e) {
            troubled = true;
            problems.accept(e);
        }
    }

    /** {@code reason} follows "Leaving out". */
    void leaveOut(String reason, String place) {
        leftOut.computeIfAbsent(reason, absent -> new ArrayList<>()).add(place);
    }

    boolean hasLeftOut(String reason) {
        return leftOut.containsKey(reason);
    }

    /** Says once what was left out. */
    List<Trial> finish(String data, Context context) {
        for (Map.Entry<String, List<String>> reason : leftOut.entrySet()) {
            List<String> places = reason.getValue();
            String more = places.size() == 1 ? "" : " and " + (places.size() - 1) + " more";
            context.notice("Leaving out %s: %s%s.", reason.getKey(), places.get(0), more);
        }
        if (trials.isEmpty() && !troubled && !leftOut.isEmpty()) {
            problems.accept(new BadInputException(
                    "%s: no trial is left, since there are only %s.", data, String.join(" and ", leftOut.keySet())));
        }
        return List.copyOf(trials);
    }

    /** The trial at an event, unless the recording marks that time as bad. */
    Optional<Trial> placed(Contents contents, List<Source> sources, Event event, Session session) {
        if (contents.badSpan(event.onset(), event.duration()).isPresent()) {
            leaveOut("trials in spans that are marked bad", event.place());
            return Optional.empty();
        }
        Source source = holder(sources, event);
        Span extent = source.extent();
        double end = Double.isNaN(event.duration()) ? extent.end() : event.onset() + event.duration();
        Span span = new Span(Math.max(event.onset(), extent.start()), Math.min(end, extent.end()));
        return Optional.of(new Trial(source, span, event.text(), session, event.place()));
    }

    /** The one stretch in which an event lies; a NaN duration runs to its end. */
    private static Source holder(List<Source> sources, Event event) {
        Source last = sources.get(sources.size() - 1);
        requireWithin(last, event);
        Source source = sources.get(0);
        for (Source later : sources) {
            source = later.extent().start() <= event.onset() + 1e-6 ? later : source;
        }
        double slack = Math.max(0.01, 1 / last.rate()); // for rounding in the table
        double end = source.extent().end();
        if (event.onset() >= end || event.onset() + event.duration() > end + slack) {
            throw new BadInputException(
                    source.equals(last)
                            ? "%s: the trial ends at %.2f s, past the end of %s (%.2f s). Is the duration in seconds?"
                            : "%s: the trial runs to %.2f s, and %s pauses at %.2f s. Remove it or shorten it.",
                    event.place(),
                    event.onset() + event.duration(),
                    source.name(),
                    end);
        }
        return source;
    }

    private static void requireWithin(Source last, Event event) {
        double onset = event.onset();
        if (Double.isNaN(onset)) {
            throw new BadInputException(
                    "%s: it has no onset, so the trial cannot be placed in %s.", event.place(), last.name());
        }
        if (onset < -1e-6 || event.duration() <= 0) {
            throw new BadInputException(
                    "%s: a trial needs an onset of 0 or more and a positive duration, got %s and %s.",
                    event.place(), onset, event.duration());
        }
        if (onset >= last.extent().end()) {
            throw new BadInputException(
                    "%s: onset %s s is past the end of %s (%.1f s). Are the onsets in samples?",
                    event.place(),
                    Require.plain(onset),
                    last.name(),
                    last.extent().end());
        }
    }
}
