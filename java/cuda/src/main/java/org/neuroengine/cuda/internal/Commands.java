package org.neuroengine.cuda.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * The calls that put work on the stream, in order. A call that comes after a table which has not been sent is held
 * back, so that the tables of many calls go in one copy. The first few are let go soon, to give the device something to
 * do, and then ever more at a time: a step takes at most four copies.
 *
 * <p>A held call that fails does so later, perhaps during another thread's turn. Its own thread gets the exception at
 * its next call of a library, and always before it reads a result or changes a weight.
 */
final class Commands {
    private static final int[] HELD_AT_MOST = {16, 96, 384, 1 << 15};

    private final Tables tables;
    private final List<Command> held = new ArrayList<>();
    private final Map<Thread, RuntimeException> failures = new WeakHashMap<>();
    private int copies;

    private record Command(Runnable call, Thread owner, boolean needsSoundInput) {}

    Commands(Tables tables) {
        this.tables = tables;
    }

    /** It runs even after a failure, as a kernel that makes indices must. */
    void add(Runnable call) {
        add(new Command(call, Thread.currentThread(), false));
    }

    /** For a call that must not be handed what a failed one left behind: a library's, or one that changes a model. */
    void addUnlessFailed(Runnable call) {
        throwOwnFailure();
        add(new Command(call, Thread.currentThread(), true));
    }

    private void add(Command command) {
        if (held.isEmpty() && !tables.hasUnsent()) {
            command.call.run();
            return;
        }
        held.add(command);
        if (held.size() >= HELD_AT_MOST[Math.min(copies, HELD_AT_MOST.length - 1)]) {
            flush();
        }
    }

    /** Puts all that is held on the stream. It does not wait for the device. */
    void flush() {
        if (tables.hasUnsent()) {
            tables.send();
            copies++;
        }
        for (Command command : held) {
            try {
                if (!command.needsSoundInput || !failures.containsKey(command.owner)) {
                    command.call.run();
                }
            } catch (RuntimeException e) {
                failures.putIfAbsent(command.owner, e);
            }
        }
        held.clear();
    }

    /** Ends a step: flushes, and throws if a call of this thread has failed. */
    void submit() {
        flush();
        copies = 0;
        throwOwnFailure();
    }

    private void throwOwnFailure() {
        RuntimeException failure = failures.isEmpty() ? null : failures.remove(Thread.currentThread());
        if (failure != null) {
            throw failure;
        }
    }
}
