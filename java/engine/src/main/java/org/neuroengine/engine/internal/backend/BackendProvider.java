package org.neuroengine.engine.internal.backend;

import java.util.List;
import java.util.ServiceLoader;
import org.neuroengine.engine.DeviceUnavailableException;
import org.neuroengine.engine.Precision;

/** A back end in another artifact, which {@link java.util.ServiceLoader} finds if it is on the class path. */
public interface BackendProvider {
    /** Throws {@link DeviceUnavailableException} if this machine cannot run it. */
    Backend open(int index, Precision precision);

    /** For people: a line on the driver, the card and each library, or on how to install what is missing. */
    List<String> report(int index, Precision precision);

    static BackendProvider find() {
        return ServiceLoader.load(BackendProvider.class, BackendProvider.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new DeviceUnavailableException("neuroengine-cuda is not on the class path"));
    }
}
