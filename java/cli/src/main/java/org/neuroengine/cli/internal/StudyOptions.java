package org.neuroengine.cli.internal;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.study.Runner;
import org.neuroengine.speech.internal.support.work.Hardware;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of commands that run many jobs. */
final class StudyOptions {
    /** What a job at the papers' sizes needs. */
    private static final long JOB_BYTES = 2L << 30;

    @Option(
            names = "--jobs",
            paramLabel = "N",
            description = "Jobs at a time; by default one for each thread, as far as the heap allows.")
    private @Nullable Integer jobs;

    @Option(names = "--prepare", description = "Only writes the plan to --out, for Spark to run.")
    private boolean prepare;

    @Mixin
    private DeviceOptions device;

    DeviceOptions device() {
        return device;
    }

    boolean onlyPrepare() {
        return prepare;
    }

    Runner runner(Terminal terminal) {
        Hardware hardware = device.hardware();
        int usual = hardware.device().startsWith("cuda")
                ? 1
                : (int) Math.max(
                        1, Math.min(hardware.threads(), Runtime.getRuntime().maxMemory() / JOB_BYTES));
        return Runner.local(hardware, positive("--jobs", requireNonNullElse(jobs, usual)), terminal);
    }

    static int positive(String flag, int value) {
        if (value < 1) {
            throw new BadInputException("%s must be at least 1, got %d.", flag, value);
        }
        return value;
    }
}
