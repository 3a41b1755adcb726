package org.neuroengine.cli.internal;

import java.util.stream.DoubleStream;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.workload.Workload;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "bench",
        description = "Times a warm step of a workload, run by the same code as train and decode.",
        footer = {"  neuroengine bench lstm", "  neuroengine bench decode --threads 1 --json"})
final class BenchCommand extends Subcommand {
    private static final int WARM_STEPS = 2;
    private static final double WARM_SECONDS = 4;
    private static final int TIMED_STEPS = 5;
    private static final double TIMED_SECONDS = 4;

    @CommandLine.Parameters(
            paramLabel = "WORKLOAD",
            description = "lstm, gru-attention, wav2vec, densenet, decode, filterbank, quick, card-gru or transformer.")
    private String name;

    @Option(names = "--json", description = "Prints JSON.")
    private boolean json;

    @Mixin
    private DeviceOptions device;

    /** {@code seconds} is the median; {@code peakBytes} counts tensors. */
    record Timing(
            String workload,
            double seconds,
            double fastest,
            double slowest,
            int steps,
            String device,
            long peakBytes) {}

    @Override
    void run() {
        device.run(terminal(), context -> {
            try (Workload workload = Workload.named(name, context)) {
                time(workload, WARM_STEPS, WARM_SECONDS);
                double[] times = time(workload, TIMED_STEPS, TIMED_SECONDS);
                Timing timing = new Timing(
                        name,
                        times[times.length / 2],
                        times[0],
                        times[times.length - 1],
                        times.length,
                        context.device().toString(),
                        context.device().memory().peakBytes());
                if (json) {
                    terminal().out().print(Documents.prettyJson(timing));
                } else {
                    terminal()
                            .print(
                                    "%s: %.4g s a step (median of %d, from %.4g to %.4g) on %s, with at most %d MB of tensors",
                                    name,
                                    timing.seconds(),
                                    timing.steps(),
                                    timing.fastest(),
                                    timing.slowest(),
                                    timing.device(),
                                    timing.peakBytes() >> 20);
                }
            }
        });
    }

    /** Sorted. */
    private static double[] time(Workload workload, int steps, double seconds) {
        DoubleStream.Builder times = DoubleStream.builder();
        double total = 0;
        for (int step = 0; step < steps || total < seconds; step++) {
            long start = System.nanoTime();
            workload.step().run();
            double taken = (System.nanoTime() - start) / 1e9;
            times.add(taken);
            total += taken;
        }
        return times.build().sorted().toArray();
    }
}
