package org.neuroengine.speech.internal.data;

import java.nio.file.Path;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.ReadOptions;

/**
 * What a table's row, a description or a file's neighbours say about a recording.
 *
 * @param name tells it from the data set's other files
 * @param series what a table's row names in it, which is then part of its identity; else empty
 * @param listedRate must agree with the file's own
 * @param otherRate counts where neither the file nor a row gives one
 */
record Listing(
        Path file,
        String name,
        ReadOptions options,
        String series,
        OptionalDouble listedRate,
        @Nullable Double otherRate,
        Companions companions) {
    /** The files that share a recording's clock. The audio starts at {@code audioOnset} seconds on it. */
    record Companions(
            @Nullable Path audio,
            double audioOnset,
            @Nullable Path phonemes,
            boolean simulated) {}

    Listing with(Companions others) {
        return new Listing(file, name, options, series, listedRate, otherRate, others);
    }

    Listing reading(ReadOptions others, String named) {
        return new Listing(file, name, others, named, listedRate, otherRate, companions);
    }
}
