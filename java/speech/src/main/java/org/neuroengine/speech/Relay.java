package org.neuroengine.speech;

import org.neuroengine.speech.internal.support.work.Audience;

/** Passes what the implementation says on to the caller's listener. */
record Relay(Listener listener) implements Audience {
    @Override
    public void notice(String message) {
        listener.notice(message);
    }

    @Override
    public void progress(String task, long done, long total, String status) {
        listener.progress(task, done, total, status);
    }

    @Override
    public boolean cancelled() {
        return listener.cancelled();
    }
}
