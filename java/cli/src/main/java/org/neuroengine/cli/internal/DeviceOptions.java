package org.neuroengine.cli.internal;

import java.util.List;
import java.util.function.Consumer;
import org.neuroengine.engine.Device;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.Context;
import picocli.CommandLine.Option;

/** The flags that choose where to compute. */
final class DeviceOptions {
    @Option(names = "--device", paramLabel = "NAME", description = "auto (the default) or cpu.")
    private String name = "auto";

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "CPU threads; by default, one for each core. Results do not depend on it.")
    private int threads = Runtime.getRuntime().availableProcessors();

    void run(Terminal terminal, Consumer<Context> work) {
        if (threads < 1 || threads > 1024) {
            throw new BadInputException("--threads must be from 1 to 1024, got %d.", threads);
        }
        if (!List.of("auto", "cpu").contains(name)) {
            throw new BadInputException("--device must be auto or cpu, got %s.", name);
        }
        try (Device device = Device.cpu(threads)) {
            work.accept(new Context(device, terminal));
        }
    }
}
