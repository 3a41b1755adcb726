package org.neuroengine.cli.internal;

import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.neuroengine.engine.Device;
import org.neuroengine.speech.internal.support.work.Context;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What every command has: the terminal, and a result of 0 unless it throws or says otherwise. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    final CommandLine root() {
        return spec.root().commandLine();
    }

    final Terminal terminal() {
        return ((Neuroengine) spec.root().userObject()).terminal;
    }

    /** Whether the command line has an option, whatever its value. */
    final boolean given(String option) {
        return spec.commandLine().getParseResult().hasMatchedOption(option);
    }

    @Override
    public Integer call() {
        run();
        return status();
    }

    abstract void run();

    int status() {
        return 0;
    }

    /** Runs work that needs no more than a thread. */
    final void withoutDevice(Consumer<Context> work) {
        try (Device device = Device.cpu(1)) {
            work.accept(new Context(device, terminal()));
        }
    }
}
