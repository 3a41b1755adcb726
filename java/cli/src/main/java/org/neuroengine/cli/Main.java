package org.neuroengine.cli;

import java.lang.reflect.Method;
import java.util.concurrent.CountDownLatch;
import org.neuroengine.cli.internal.Neuroengine;
import org.neuroengine.cli.internal.Terminal;

/** Starts the command line. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        loadVectorApi();
        CompilerHints.giveSoon();
        System.setProperty("java.util.logging.SimpleFormatter.format", "%5$s%n");
        Terminal terminal = Terminal.system();
        CountDownLatch finished = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> terminal.interrupt(finished)));
        int status;
        try {
            status = Neuroengine.execute(terminal, args);
        } finally {
            finished.countDown();
        }
        System.exit(status);
    }

    /** A manifest cannot ask for a module, but it can export the class that loads one. */
    private static void loadVectorApi() {
        try {
            Method load = Class.forName("jdk.internal.module.Modules").getMethod("loadModule", String.class);
            load.invoke(null, "jdk.incubator.vector");
        } catch (ReflectiveOperationException e) {
            // Not started from the jar. The engine names the flag if it is needed.
        }
    }
}
