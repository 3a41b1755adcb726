package org.neuroengine.speech.internal.support.work;

/** Hears of work as it goes, and can stop it: a terminal, or the listener of a program that embeds the library. */
public interface Audience {
    /** Ignores everything. */
    Audience SILENT = new Audience() {};

    /** Something that was assumed, changed or left out, in one line. */
    default void notice(String message) {}

    /** {@code done} of {@code total} parts of a task are finished; {@code status} may be empty. */
    default void progress(String task, long done, long total, String status) {}

    default boolean cancelled() {
        return false;
    }
}
