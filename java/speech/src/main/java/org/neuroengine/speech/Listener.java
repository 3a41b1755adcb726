package org.neuroengine.speech;

/** Hears how long work is going, and can stop it. It is called on the thread that does the work. */
public interface Listener {
    /** Ignores everything. */
    Listener SILENT = new Listener() {};

    /** Something that was assumed, changed or left out, in one line. */
    default void notice(String message) {}

    /** {@code done} of {@code total} parts of a task are finished; {@code status} may be empty. */
    default void progress(String task, long done, long total, String status) {}

    /** Asked often. Once it is true, the work saves what it can and throws {@link java.util.concurrent.CancellationException}. */
    default boolean cancelled() {
        return false;
    }
}
