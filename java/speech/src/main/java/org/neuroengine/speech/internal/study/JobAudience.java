package org.neuroengine.speech.internal.study;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.neuroengine.speech.internal.support.work.Audience;

/** Passes on what jobs have to say, but not their progress. A notice that differs from an earlier one only in its numbers is dropped. */
final class JobAudience implements Audience {
    private static final Pattern NUMBER = Pattern.compile("(?<![\\w-])\\d+([.,]\\d+)*");

    private final Audience audience;
    private final Set<String> said = new HashSet<>();

    JobAudience(Audience audience) {
        this.audience = audience;
    }

    @Override
    public synchronized void notice(String message) {
        if (said.add(NUMBER.matcher(message).replaceAll("#"))) {
            audience.notice(message);
        }
    }

    @Override
    public boolean cancelled() {
        return audience.cancelled();
    }
}
