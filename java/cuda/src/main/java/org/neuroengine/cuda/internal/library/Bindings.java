package org.neuroengine.cuda.internal.library;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import jcuda.JCudaVersion;
import jcuda.LibUtils;

/**
 * Loads JCuda's JNI libraries. Left to itself, JCuda loads whatever file of the right name lies in the temporary
 * folder, which may be stale or another user's. So for as long as one of its classes takes to start, that folder is a
 * private one that holds only our copy.
 */
final class Bindings {
    private static final String TEMPORARY_FOLDER = "java.io.tmpdir";

    /** How the loader refuses a file on a disk that forbids programs, as a cluster's home folders may. */
    private static final String NOT_EXECUTABLE = "failed to map segment";

    private static final Set<Class<?>> STARTED = new HashSet<>();

    private Bindings() {}

    static void load(Class<?> binding) {
        load(binding, JCudaVersion.get());
    }

    /**
     * JCuda asks for the library under its own version, whichever is loaded.
     *
     * @throws UnsatisfiedLinkError with the loader's message; a later call may still succeed
     */
    static synchronized void load(Class<?> binding, String version) {
        if (STARTED.contains(binding)) {
            return;
        }
        Path file = link(fileName(binding, version), fileName(binding, JCudaVersion.get()));
        String usual = System.setProperty(TEMPORARY_FOLDER, String.valueOf(file.getParent()));
        try {
            Class.forName(binding.getName(), true, binding.getClassLoader());
            STARTED.add(binding);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException("a class that is loaded can be found", e);
        } finally {
            System.setProperty(TEMPORARY_FOLDER, usual);
        }
    }

    private static String fileName(Class<?> binding, String version) {
        return LibUtils.createLibraryFileName(
                LibUtils.createPlatformLibraryName(binding.getSimpleName() + "-" + version));
    }

    private static Path link(String resource, String name) {
        try (InputStream in = Bindings.class.getResourceAsStream("lib/" + resource)) {
            if (in == null) {
                throw new UnsatisfiedLinkError("JCuda is built only for Linux and Windows on x86-64");
            }
            byte[] content = in.readAllBytes();
            try {
                return link(PrivateFolder.holding(name, content));
            } catch (UnsatisfiedLinkError e) {
                if (!String.valueOf(e.getMessage()).startsWith(NOT_EXECUTABLE)) {
                    throw e;
                }
                return link(PrivateFolder.temporary(name, content));
            }
        } catch (IOException e) {
            throw new UnsatisfiedLinkError(name + " cannot be unpacked: " + e);
        }
    }

    private static Path link(Path file) {
        try {
            System.load(file.toString());
            return file;
        } catch (UnsatisfiedLinkError e) {
            throw new UnsatisfiedLinkError(String.valueOf(e.getMessage()).replace(file + ": ", ""));
        }
    }
}
