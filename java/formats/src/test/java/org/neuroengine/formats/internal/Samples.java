package org.neuroengine.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.readers.Recordings;

/** The signal that the small files of test-data share, and what tests do with those files. */
public final class Samples {
    public static final Path FILES = Path.of(System.getProperty("project.root"), "test-data");

    private Samples() {}

    public static Contents contents(Path file, ReadOptions options) {
        try (Recording recording = Recordings.open(file, options)) {
            return recording.contents();
        }
    }

    public static Contents contents(Path file) {
        return contents(file, ReadOptions.AUTO);
    }

    /** Checks all 600 samples of the three channels, which are in microvolts after {@code scale}. */
    public static void assertWhole(Path file, ReadOptions options, double scale) {
        try (Recording recording = Recordings.open(file, options)) {
            assertThat(recording.contents().typical().rate()).isEqualTo(200);
            assertThat(recording.contents().typical().samples()).isEqualTo(600);
            float[] values = recording.read(new int[] {0, 1, 2}, 0, 600);
            for (int i = 0; i < values.length; i++) {
                assertThat(values[i] * scale).isCloseTo((7 * (i / 3) + 100 * (i % 3)) % 1000 - 500, within(1e-3));
            }
        }
    }

    /** Changes a few bytes of a file again and again. It must be read, or refused in one line. -Dfuzz.rounds sets how often. */
    public static void fuzz(Path original, Path folder, ReadOptions options) throws IOException {
        byte[] whole = Files.readAllBytes(original);
        Random random = new Random(0);
        int refused = 0;
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 20); round++) {
            byte[] bytes = Arrays.copyOf(whole, round % 9 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
            for (int change = 0; change <= round % 7; change++) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            }
            Path file = Files.write(folder.resolve(original.getFileName()), bytes);
            try (Recording recording = Recordings.open(file, options)) {
                recording.read(new int[] {0}, 0, (int)
                        Math.min(600, recording.contents().channels().get(0).samples()));
            } catch (BadInputException e) {
                assertThat(e.getMessage()).contains(folder.toString()).hasLineCount(1);
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }
}
