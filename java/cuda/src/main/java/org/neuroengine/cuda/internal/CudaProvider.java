package org.neuroengine.cuda.internal;

import java.util.function.Supplier;
import org.neuroengine.engine.DeviceUnavailableException;
import org.neuroengine.engine.Precision;
import org.neuroengine.engine.internal.backend.Backend;
import org.neuroengine.engine.internal.backend.BackendProvider;

/** Opens the back end, or says what is missing. */
public final class CudaProvider implements BackendProvider {
    @Override
    public Backend open(int index, Precision precision) {
        Gpu gpu = loading("the NVIDIA driver (libcuda)", () -> new Gpu(index));
        try {
            return gpu.call(() -> new CudaBackend(gpu, precision));
        } catch (RuntimeException e) {
            gpu.close();
            throw e instanceof DeviceUnavailableException
                    ? e
                    : new DeviceUnavailableException(String.valueOf(e.getMessage()));
        }
    }

    /** JCuda fails with a linkage error where a library is missing, and with another on each later try. */
    static <T> T loading(String library, Supplier<T> first) {
        try {
            return first.get();
        } catch (LinkageError e) {
            throw new DeviceUnavailableException(library + " is not installed or cannot be loaded");
        } catch (IllegalStateException e) {
            throw new DeviceUnavailableException(library + " does not start: " + e.getMessage());
        }
    }
}
