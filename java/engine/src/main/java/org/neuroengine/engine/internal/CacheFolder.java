package org.neuroengine.engine.internal;

import java.nio.file.Path;
import java.util.Optional;

/** Where results that can be computed again are kept. */
public final class CacheFolder {
    private CacheFolder() {}

    /** {@code NEUROENGINE_CACHE}, or else {@code neuroengine} in the user's cache folder. It may not exist. */
    public static Path path() {
        return variable("NEUROENGINE_CACHE")
                .orElseGet(() -> variable("XDG_CACHE_HOME")
                        .or(() -> variable("LOCALAPPDATA"))
                        .orElse(Path.of(System.getProperty("user.home"), ".cache"))
                        .resolve("neuroengine"));
    }

    private static Optional<Path> variable(String name) {
        return Optional.ofNullable(System.getenv(name))
                .filter(value -> !value.isBlank())
                .map(Path::of);
    }
}
