package org.neuroengine.cli.internal;

import java.util.function.Consumer;
import org.neuroengine.engine.Device;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.support.work.Hardware;
import picocli.CommandLine.Option;

/** The flags that choose where to compute. */
final class DeviceOptions {
    @Option(
            names = "--device",
            paramLabel = "NAME",
            description = "auto (the default), cpu, cuda, or cuda:N for another GPU than the first.")
    private String name = "auto";

    @Option(
            names = "--precision",
            paramLabel = "NAME",
            description = "fp32 (the default), or for faster matrix products bf16 or, on a GPU, tf32.")
    private String precision = "fp32";

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "CPU threads; by default, one for each core. Results do not depend on it.")
    private int threads = Runtime.getRuntime().availableProcessors();

    void run(Terminal terminal, Consumer<Context> work) {
        try (Device device = hardware().open(terminal.holding())) {
            work.accept(new Context(device, threads, terminal));
        }
    }

    Hardware hardware() {
        return new Hardware(name, precision, threads);
    }
}
