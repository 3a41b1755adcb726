package org.neuroengine.speech.internal.support.work;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** Shares independent tasks among threads, of which the caller's is one. */
public final class Parallel {
    private Parallel() {}

    /** Runs the tasks [0, count). After a failure no more are begun, and it is thrown once the others have ended. */
    public static void run(int count, int threads, IntConsumer task) {
        AtomicInteger next = new AtomicInteger();
        Runnable worker = () -> {
            try {
                for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                    task.accept(i);
                }
            } finally {
                next.set(count);
            }
        };
        CompletableFuture<?>[] workers = new CompletableFuture<?>[Math.min(count, threads)];
        for (int i = workers.length - 1; i >= 0; i--) {
            workers[i] = CompletableFuture.runAsync(
                    worker, i == 0 ? Runnable::run : work -> new Thread(work, "neuroengine-worker").start());
        }
        try {
            CompletableFuture.allOf(workers).join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
