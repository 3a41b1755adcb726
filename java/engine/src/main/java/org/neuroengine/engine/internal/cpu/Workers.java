package org.neuroengine.engine.internal.cpu;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Threads that share the tasks of one kernel with its caller. They spin briefly between kernels, which follow each
 * other within microseconds in a training step. A caller that finds them taken, by another thread or by an enclosing
 * kernel, does its tasks alone.
 */
final class Workers implements AutoCloseable {
    /** Elements of a memory-bound task: enough to hide the hand-over, and a multiple of every vector width. */
    static final int GRAIN = 1 << 14;

    private static final long SPIN_NANOS = 200_000;

    private final Thread[] helpers;
    private final AtomicBoolean taken = new AtomicBoolean();
    private volatile @Nullable Job current;
    private volatile boolean closed;

    @FunctionalInterface
    interface Range {
        void run(int from, int to);
    }

    Workers(int threads) {
        helpers = new Thread[threads - 1];
        for (int i = 0; i < helpers.length; i++) {
            helpers[i] = new Thread(this::serve, "neuroengine-cpu-" + (i + 1));
            helpers[i].setDaemon(true);
            helpers[i].start();
        }
    }

    static int ceilDiv(int count, int step) {
        return (int) (((long) count + step - 1) / step);
    }

    /** The size of each of about {@code parts} equal parts, rounded up to a multiple. */
    static int share(int size, int parts, int multiple) {
        return ceilDiv(ceilDiv(size, multiple), parts) * multiple;
    }

    /** The threads that a call from here would get. */
    int available() {
        return taken.get() ? 1 : helpers.length + 1;
    }

    /** Covers [0, count) in pieces of {@code grain}. */
    void ranges(int count, int grain, Range range) {
        run(ceilDiv(count, grain), i -> range.run(i * grain, i * grain + Math.min(grain, count - i * grain)));
    }

    /** Covers the rows of a matrix in pieces of about {@link #GRAIN} elements. */
    void rows(int rows, int width, IntConsumer row) {
        ranges(rows, ceilDiv(GRAIN, width), (from, to) -> {
            for (int i = from; i < to; i++) {
                row.accept(i);
            }
        });
    }

    void run(int tasks, IntConsumer task) {
        if (tasks == 1 || helpers.length == 0 || !taken.compareAndSet(false, true)) {
            for (int i = 0; i < tasks; i++) {
                task.accept(i);
            }
            return;
        }
        try {
            Job job = new Job(tasks, task);
            current = job;
            for (int i = 0; i < Math.min(helpers.length, tasks - 1); i++) {
                LockSupport.unpark(helpers[i]);
            }
            job.work();
            job.await();
        } finally {
            current = null;
            taken.set(false);
        }
    }

    private void serve() {
        long idleSince = System.nanoTime();
        while (!closed) {
            Job job = current;
            if (job != null && job.work()) {
                idleSince = System.nanoTime();
            } else if (System.nanoTime() - idleSince < SPIN_NANOS) {
                Thread.onSpinWait();
            } else {
                LockSupport.park(this);
                idleSince = System.nanoTime();
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        for (Thread helper : helpers) {
            LockSupport.unpark(helper);
        }
    }

    private static final class Job {
        private final int tasks;
        private final IntConsumer task;
        private final AtomicInteger next = new AtomicInteger();
        private final AtomicInteger finished = new AtomicInteger();
        private volatile @Nullable Throwable failure;

        Job(int tasks, IntConsumer task) {
            this.tasks = tasks;
            this.task = task;
        }

        /** Runs tasks until none is left; false if there was none to begin with. */
        boolean work() {
            if (next.get() >= tasks) {
                return false;
            }
            for (int i = next.getAndIncrement(); i < tasks; i = next.getAndIncrement()) {
                try {
                    task.accept(i);
                } catch (RuntimeException | Error e) {
                    failure = e;
                }
                finished.incrementAndGet();
            }
            return true;
        }

        void await() {
            for (int spins = 0; finished.get() < tasks; spins++) {
                if (spins < 1000) {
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
}
