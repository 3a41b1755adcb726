package org.neuroengine.speech.internal.data;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Recordings;

/**
 * A recording, and the files that share its clock.
 *
 * @param rate in Hz: the file's own, or else the one that was given for it
 */
public record Source(
        Path file,
        double rate,
        @Nullable Path audio,
        @Nullable Path phonemes,
        boolean simulated) {
    public Recording open() {
        return Recordings.open(file);
    }
}
