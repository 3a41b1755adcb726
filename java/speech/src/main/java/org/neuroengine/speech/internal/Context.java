package org.neuroengine.speech.internal;

import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import org.neuroengine.engine.Device;
import org.neuroengine.speech.Listener;

/** Where work runs and who hears about it. */
public final class Context {
    private final Device device;
    private final int threads;
    private final Listener listener;
    private final Set<String> said = ConcurrentHashMap.newKeySet();

    public Context(Device device, Listener listener) {
        this(device, Runtime.getRuntime().availableProcessors(), listener);
    }

    /** {@code threads} is for work that the device does not do. */
    public Context(Device device, int threads, Listener listener) {
        this.device = device;
        this.threads = threads;
        this.listener = listener;
    }

    public Device device() {
        return device;
    }

    public int threads() {
        return threads;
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
        stopIfAsked();
        listener.progress(task, done, total, "");
    }

    public void stopIfAsked() {
        if (listener.cancelled()) {
            throw new CancellationException("Stopped.");
        }
    }
}
