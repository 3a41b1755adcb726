package org.neuroengine.cuda.internal.library;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.neuroengine.engine.DeviceUnavailableException;
import org.neuroengine.engine.OutOfDeviceMemoryException;

/**
 * NVIDIA's driver, which JCuda binds in any version.
 *
 * @param version the newest CUDA that it runs, with 12040 for 12.4
 */
public record Driver(int version) {
    /** For people. */
    public static final String INSTALL = Library.WINDOWS
            ? "Install it from https://www.nvidia.com/drivers."
            : "Install it with the system's packages, as on Ubuntu with: sudo ubuntu-drivers install";

    /** The loader has the first say, because the library must be the one that matches the kernel's module. */
    public static Driver load() {
        try {
            Bindings.load(JCudaDriver.class);
        } catch (LinkageError notOnThePath) {
            if (Library.find(Library.Kind.DRIVER).stream().noneMatch(Driver::binds)) {
                throw new DeviceUnavailableException(
                        "the NVIDIA driver is not installed or cannot be loaded (" + notOnThePath.getMessage() + ")");
            }
        }
        int[] version = new int[1];
        check("cuDriverGetVersion", JCudaDriver.cuDriverGetVersion(version));
        return new Driver(version[0]);
    }

    private static boolean binds(Library driver) {
        try {
            driver.load();
            Bindings.load(JCudaDriver.class);
            return true;
        } catch (LinkageError e) {
            return false;
        }
    }

    public int major() {
        return version / 1000;
    }

    /** The file that is loaded. On Linux its name ends in the driver's release. */
    public String place() {
        try {
            for (String line : Files.readAllLines(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1)) {
                if (line.contains("/libcuda.so")) {
                    return line.substring(line.indexOf('/'));
                }
            }
        } catch (IOException e) {
            // Only Linux says.
        }
        List<Library> found = Library.find(Library.Kind.DRIVER);
        return found.isEmpty() ? "the loader's path" : found.get(0).file().toString();
    }

    public static void check(String call, int status) {
        if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
            throw new OutOfDeviceMemoryException("cuda has no room for " + call);
        }
        if (status != CUresult.CUDA_SUCCESS) {
            throw new IllegalStateException(call + " failed with " + CUresult.stringFor(status));
        }
    }
}
