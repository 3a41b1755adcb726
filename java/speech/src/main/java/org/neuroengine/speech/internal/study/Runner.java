package org.neuroengine.speech.internal.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.neuroengine.engine.Device;
import org.neuroengine.speech.internal.support.work.Audience;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.support.work.Hardware;
import org.neuroengine.speech.internal.support.work.Parallel;

/** Runs jobs somewhere, and returns when each has a result in the study's folder. */
@FunctionalInterface
public interface Runner {
    void run(Path study, List<Task> tasks);

    /** On this machine, {@code jobs} at a time, which share its threads. A notice that many jobs give is passed on once. */
    static Runner local(Hardware hardware, int jobs, Audience audience) {
        Audience ofJobs = new JobAudience(audience);
        return (study, tasks) -> {
            Queue<Task> pending = new ConcurrentLinkedQueue<>(tasks);
            pending.removeIf(task -> task.isDone(study));
            int total = pending.size();
            int workers = Math.min(jobs, total);
            int threads = Math.max(1, hardware.threads() / Math.max(1, workers));
            Hardware share = new Hardware(hardware.device(), hardware.precision(), threads);
            AtomicInteger done = new AtomicInteger();
            Consumer<Task> finished = task -> {
                synchronized (done) {
                    audience.progress("Jobs", done.incrementAndGet(), total, task.id());
                }
            };
            try {
                Parallel.run(workers, workers, worker -> work(study, pending, share, ofJobs, finished));
            } catch (CancellationException e) {
                throw new CancellationException("Stopped and saved. The same command goes on from here.");
            }
        };
    }

    private static void work(
            Path study, Queue<Task> pending, Hardware hardware, Audience audience, Consumer<Task> finished) {
        try (Device device = hardware.open(audience)) {
            for (Task task = pending.poll(); task != null; task = pending.poll()) {
                task.run(study, new Context(device, hardware.threads(), audience));
                finished.accept(task);
            }
        }
    }
}
