package org.neuroengine.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A program that was written against a release keeps working. */
class ReleasedSurfaceTest {
    private static final Path LISTINGS = Path.of(System.getProperty("project.root"), "test-data", "surface");

    @ParameterizedTest
    @ValueSource(strings = {"release-1.txt", "release-2.txt"})
    void allThatAReleaseOfferedIsStillThere(String listing, @TempDir Path scratch) throws IOException {
        List<String> released = Files.readAllLines(LISTINGS.resolve(listing));
        List<String> lost = new ArrayList<>(released);
        lost.removeAll(Surface.list(scratch));
        assertThat(released).hasSizeGreaterThan(1000);
        assertThat(lost).isEmpty();
    }
}
