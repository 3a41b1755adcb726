package org.neuroengine.engine.internal.backend;

import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/**
 * A back end in another artifact, which {@link ServiceLoader} finds if it is on the class path.
 *
 * @param <D> the public {@code Device}, which this package cannot name, since it lies under it
 * @param <P> the public {@code Precision}
 */
public interface BackendProvider<D, P> {
    String ABSENT = "neuroengine-cuda is not on the class path";

    /** Throws {@code DeviceUnavailableException} if this machine cannot run it. */
    Backend open(int index, P precision);

    /** Throws the same unless the device that was made of its back end gives the CPU's results. */
    void check(D device, P precision);

    /** For people: a line on the driver, the card and each library, or on how to install what is missing. */
    List<String> report(int index, P precision);

    @SuppressWarnings("unchecked")
    static <D, P> Optional<BackendProvider<D, P>> find() {
        return ServiceLoader.load(BackendProvider.class, BackendProvider.class.getClassLoader())
                .findFirst()
                .map(provider -> (BackendProvider<D, P>) provider);
    }
}
