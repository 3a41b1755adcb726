package org.neuroengine.engine.internal.cpu;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The tasks of one kernel. Each thread starts on its own run of them, so that from kernel to kernel it meets the rows
 * that are in its own cache, and then helps with what is left of the others' runs.
 */
final class Job {
    /** Elements between the runs' counters, so that no two share a cache line. */
    private static final int SPACING = 32;

    private static final int SPINS_BEFORE_YIELDING = 1000;

    private final int tasks;
    private final int threads;
    private final IntConsumer task;
    private final AtomicIntegerArray started; // of each run
    private final AtomicInteger finished = new AtomicInteger();
    private volatile @Nullable Throwable failure;

    Job(int tasks, int threads, IntConsumer task) {
        this.tasks = tasks;
        this.threads = threads;
        this.task = task;
        started = new AtomicIntegerArray((threads + 1) * SPACING);
    }

    int threads() {
        return threads;
    }

    /** Runs tasks until none is left to start. */
    void work(int thread) {
        int done = 0;
        for (int i = 0; i < threads; i++) {
            done += drain((thread + i) % threads);
        }
        if (done > 0) {
            finished.addAndGet(done);
        }
    }

    private int drain(int run) {
        int first = (int) ((long) run * tasks / threads);
        int count = (int) ((run + 1L) * tasks / threads) - first;
        int counter = run * SPACING + SPACING / 2;
        int done = 0;
        while (started.get(counter) < count) {
            int i = started.getAndIncrement(counter);
            if (i < count) {
                attempt(first + i);
                done++;
            }
        }
        return done;
    }

    private void attempt(int i) {
        try {
            task.accept(i);
        } catch (RuntimeException | Error e) {
            failure = e;
        }
    }

    /** Waits for the other threads' tasks, and throws what any task threw. */
    void await() {
        for (long spins = 0; finished.get() < tasks; spins++) {
            if (spins < SPINS_BEFORE_YIELDING) {
                Thread.onSpinWait();
            } else {
                Thread.yield();
            }
        }
        if (failure instanceof RuntimeException e) {
            throw e;
        }
        if (failure instanceof Error e) {
            throw e;
        }
    }
}
