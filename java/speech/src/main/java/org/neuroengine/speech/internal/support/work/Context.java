package org.neuroengine.speech.internal.support.work;

import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import org.neuroengine.engine.Device;

/** Where work runs and who hears about it. */
public final class Context {
    private final Device device;
    private final int threads;
    private final Audience audience;
    private final Set<String> said = ConcurrentHashMap.newKeySet();

    public Context(Device device, Audience audience) {
        this(device, Runtime.getRuntime().availableProcessors(), audience);
    }

    /** {@code threads} is for work that the device does not do. */
    public Context(Device device, int threads, Audience audience) {
        this.device = device;
        this.threads = threads;
        this.audience = audience;
    }

    public Device device() {
        return device;
    }

    public int threads() {
        return threads;
    }

    public Audience audience() {
        return audience;
    }

    /** Formats a notice, and passes it on unless it has been said. */
    public void notice(String message, Object... values) {
        String line = String.format(Locale.ROOT, message, values).replaceAll("\\p{Cc}", " ");
        if (said.add(line)) {
            audience.notice(line);
        }
    }

    /** Reports progress in work that has nothing to save, and stops it here if that is asked. */
    public void progress(String task, long done, long total) {
        stopIfAsked();
        audience.progress(task, done, total, "");
    }

    public void stopIfAsked() {
        if (audience.cancelled()) {
            throw new CancellationException("Stopped.");
        }
    }
}
