package org.neuroengine.engine.internal.cpu;

import java.util.concurrent.atomic.AtomicBoolean;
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

    private final Helper[] helpers;
    private final AtomicBoolean taken = new AtomicBoolean();
    private volatile @Nullable Job current;
    private volatile boolean closed;

    @FunctionalInterface
    interface Range {
        void run(int from, int to);
    }

    Workers(int threads) {
        helpers = new Helper[threads - 1];
        for (int i = 0; i < helpers.length; i++) {
            helpers[i] = new Helper(i + 1);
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
        if (tasks <= 1 || helpers.length == 0 || !taken.compareAndSet(false, true)) {
            for (int i = 0; i < tasks; i++) {
                task.accept(i);
            }
            return;
        }
        try {
            int threads = Math.min(helpers.length + 1, tasks);
            Job job = new Job(tasks, threads, task);
            current = job;
            for (int i = 0; i < threads - 1; i++) {
                if (helpers[i].resting) {
                    LockSupport.unpark(helpers[i]);
                }
            }
            job.work(0);
            job.await();
        } finally {
            current = null;
            taken.set(false);
        }
    }

    @Override
    public void close() {
        closed = true;
        for (Thread helper : helpers) {
            LockSupport.unpark(helper);
        }
    }

    private final class Helper extends Thread {
        private final int index;
        private volatile boolean resting;

        Helper(int index) {
            super("neuroengine-cpu-" + index);
            this.index = index;
            setDaemon(true);
        }

        @Override
        public void run() {
            while (!closed) {
                serve();
                LockSupport.park(this);
            }
        }

        /** Works until no job has needed this thread for a while. It then says that it rests, and looks once more. */
        @SuppressWarnings("ReferenceEquality")
        private void serve() {
            resting = false;
            Job seen = null;
            long idleSince = System.nanoTime();
            while (true) {
                Job job = current;
                if (job != null && job != seen && index < job.threads()) {
                    if (resting) {
                        resting = false;
                    }
                    job.work(index);
                    seen = job;
                    idleSince = System.nanoTime();
                } else if (resting) {
                    return;
                } else if (System.nanoTime() - idleSince > SPIN_NANOS) {
                    resting = true;
                } else {
                    Thread.onSpinWait();
                }
            }
        }
    }
}
