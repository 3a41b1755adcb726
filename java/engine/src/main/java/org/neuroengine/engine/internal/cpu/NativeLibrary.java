package org.neuroengine.engine.internal.cpu;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The library that {@code native/cpu} builds. The jar carries it, and it is loaded from a copy in the temporary folder. */
final class NativeLibrary {
    /** The launcher builds again only when a source has changed, and CMake remembers the tools that it found. */
    static final String REBUILD = "run mvn -DskipTests clean package";

    private static final String OBSTACLE = load();

    private NativeLibrary() {}

    /** Why the library is not loaded and what would mend that, or empty if it is. */
    static String obstacle() {
        return OBSTACLE;
    }

    /** Binds the native methods to a variant. False if the library or this processor lacks it. */
    static boolean use(String variant) {
        return OBSTACLE.isEmpty() && bind(variant);
    }

    private static String load() {
        String name = System.mapLibraryName("neuroengine-cpu");
        try (InputStream library =
                NativeLibrary.class.getResourceAsStream(System.getProperty("os.arch") + "/" + name)) {
            if (library == null) {
                return System.getProperty("os.name").startsWith("Windows")
                        ? "the faster native kernels need Linux or macOS"
                        : "for the faster native kernels, install CMake, make and a C++ compiler and " + REBUILD;
            }
            Path copy = Files.createTempFile("neuroengine-", name);
            try {
                Files.write(copy, library.readAllBytes());
                System.load(copy.toAbsolutePath().toString());
            } finally {
                copy.toFile().delete();
            }
            return "";
        } catch (IOException | SecurityException e) {
            return needsAnotherFolder();
        } catch (UnsatisfiedLinkError e) {
            String reason = String.valueOf(e.getMessage());
            boolean noexec = reason.contains("failed to map segment") || reason.contains("not permitted");
            return noexec
                    ? needsAnotherFolder()
                    : "the faster native kernels do not load, so " + REBUILD + " on this machine: " + reason;
        }
    }

    private static String needsAnotherFolder() {
        return "the faster native kernels cannot be written to and run from " + System.getProperty("java.io.tmpdir")
                + ", so name another folder with -Djava.io.tmpdir";
    }

    private static native boolean bind(String variant);
}
