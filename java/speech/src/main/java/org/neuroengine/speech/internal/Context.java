package org.neuroengine.speech.internal;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.neuroengine.engine.Device;
import org.neuroengine.speech.Listener;

/** Where work runs and who hears about it. */
public final class Context {
    private final Device device;
    private final Listener listener;
    private final Set<String> said = new HashSet<>();

    public Context(Device device, Listener listener) {
        this.device = device;
        this.listener = listener;
    }

    public Device device() {
        return device;
    }

    public Listener listener() {
        return listener;
    }

    /** Formats a notice, and passes it on unless it has been said. */
    public void notice(String message, Object... values) {
        String line = String.format(Locale.ROOT, message, values).replaceAll("\\p{Cc}", " ");
        if (said.add(line)) {
            listener.notice(line);
        }
    }

    /** Reports progress in work that has nothing to save, and stops it here if that is asked. */
    public void progress(String task, long done, long total) {
        if (listener.cancelled()) {
            throw new CancellationException("Stopped.");
        }
        listener.progress(task, done, total, "");
    }
}
