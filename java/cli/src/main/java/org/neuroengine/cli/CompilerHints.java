package org.neuroengine.cli;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * Keeps HotSpot's optimising compiler away from code that runs once for each op, or once at all. Its quick compiler is
 * enough there. The other would spend seconds on it, and on two cores would hold up a kernel's thread all that time.
 */
final class CompilerHints {
    /** A command that has ended by then does not pay for starting the management server. */
    private static final long DELAY_MILLIS = 400;

    /** The first directive that matches a method counts. The Vector API is fast only where all that it calls is inlined. */
    private static final String DIRECTIVES = """
            [{match: ["org/neuroengine/engine/internal/cpu/Cpu*.*", "org/neuroengine/engine/internal/cpu/Native*.*",
                      "org/neuroengine/engine/internal/cpu/Lanes.*"],
              c2: {inline: ["+java/util/Objects.*", "-java/util/*.*", "-org/neuroengine/engine/internal/cpu/Vector*.*",
                            "-org/neuroengine/engine/internal/cpu/Workers.*", "-org/neuroengine/engine/internal/cpu/Cpu*.*",
                            "-org/neuroengine/engine/internal/cpu/Native*.*"]}},
             {match: ["org/neuroengine/engine/internal/*.*", "org/neuroengine/engine/Safetensors*.*"],
              c2: {inline: ["-java/util/stream/*.*", "-org/neuroengine/engine/internal/cpu/Workers.run",
                            "-org/neuroengine/engine/internal/cpu/Cpu*.*", "-org/neuroengine/engine/internal/cpu/Native*.*"]}},
             {match: ["org/neuroengine/engine/*.*", "org/neuroengine/speech/internal/training/*.*", "java/util/stream/*.*",
                      "java/util/Formatter*.*", "java/util/regex/Pattern.*", "jdk/internal/org/objectweb/asm/*.*",
                      "java/lang/invoke/Method*.*", "sun/util/*.*", "sun/reflect/*.*", "picocli/*.*"],
              c2: {Exclude: true}},
             {match: "java/util/*.*", c2: {inline: ["-java/util/stream/*.*", "-org/*.*"]}},
             {match: "*.*", c2: {inline: ["-java/util/stream/*.*", "-java/util/Formatter.*", "-java/util/regex/*.*"]}}]
            """;

    private CompilerHints() {}

    static void giveSoon() {
        Thread thread = new Thread(CompilerHints::give, "neuroengine-hints");
        thread.setDaemon(true);
        thread.start();
    }

    private static void give() {
        try {
            Thread.sleep(DELAY_MILLIS);
            Path file = Files.createTempFile("neuroengine-", ".directives");
            file.toFile().deleteOnExit();
            Files.writeString(file, DIRECTIVES);
            ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "compilerDirectivesAdd",
                            new Object[] {new String[] {'"' + file.toString() + '"'}},
                            new String[] {String[].class.getName()});
            Files.delete(file);
        } catch (InterruptedException
                | IOException
                | JMException
                | RuntimeException
                | LinkageError
                | OutOfMemoryError e) {
            // Without the hints the first minute is slower, and nothing else changes.
        }
    }
}
