package org.neuroengine.speech.internal.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.neuroengine.engine.Device;
import org.neuroengine.speech.internal.support.work.Audience;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.support.work.Hardware;

/** Runs jobs somewhere, and returns when each has a result in the study's folder. */
@FunctionalInterface
public interface Runner {
    void run(Path study, List<Task> tasks);

    /** On this machine, {@code jobs} at a time, which share its threads. Only notices of the device are passed on. */
    static Runner local(Hardware hardware, int jobs, Audience audience) {
        return (study, tasks) -> {
            Queue<Task> pending = new ConcurrentLinkedQueue<>(
                    tasks.stream().filter(task -> !task.isDone(study)).toList());
            int total = pending.size();
            int workers = Math.min(jobs, total);
            AtomicInteger done = new AtomicInteger();
            Audience quiet = new Audience() {
                @Override
                public boolean cancelled() {
                    return audience.cancelled();
                }
            };
            IntConsumer worker = index -> {
                Hardware share = new Hardware(
                        hardware.device(), hardware.precision(), Math.max(1, hardware.threads() / workers));
                try (Device device = share.open(index == 0 ? audience : quiet)) {
                    for (Task task = pending.poll(); task != null; task = pending.poll()) {
                        task.run(study, new Context(device, share.threads(), quiet));
                        synchronized (done) {
                            audience.progress("Jobs", done.incrementAndGet(), total, task.id());
                        }
                    }
                }
            };
            try {
                CompletableFuture.allOf(IntStream.range(0, workers)
                                .mapToObj(index -> CompletableFuture.runAsync(
                                        () -> worker.accept(index),
                                        work -> new Thread(work, "neuroengine-job").start()))
                                .toArray(CompletableFuture[]::new))
                        .join();
            } catch (CompletionException e) {
                if (e.getCause() instanceof CancellationException) {
                    throw new CancellationException("Stopped and saved. The same command goes on from here.");
                }
                throw e.getCause() instanceof RuntimeException cause ? cause : e;
            }
        };
    }
}
