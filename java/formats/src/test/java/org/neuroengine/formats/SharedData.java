package org.neuroengine.formats;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The public recordings beside the checkout. Without them a test is skipped, except where they are required. */
public final class SharedData {
    private SharedData() {}

    public static Path path(String name) {
        Path path = Path.of(System.getProperty("shared.data"), name);
        assumeTrue(Files.exists(path) || Boolean.getBoolean("shared.required"), "no shared data");
        return path;
    }
}
