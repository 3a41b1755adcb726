package org.neuroengine.engine.internal.backend;

import org.neuroengine.engine.DeviceUnavailableException;
import org.neuroengine.engine.Precision;

/** A back end in another artifact, which {@link java.util.ServiceLoader} finds if it is on the class path. */
@FunctionalInterface
public interface BackendProvider {
    /** Throws {@link DeviceUnavailableException} if this machine cannot run it. */
    Backend open(int index, Precision precision);
}
