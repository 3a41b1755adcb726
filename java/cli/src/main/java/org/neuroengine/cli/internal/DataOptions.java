package org.neuroengine.cli.internal;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.speech.internal.data.DataSet;
import picocli.CommandLine.Option;

/** The flags that settle what a recording leaves open. */
final class DataOptions {
    @Option(names = "--rate", paramLabel = "HZ", description = "The sampling rate of recordings that state none.")
    private @Nullable Double rate;

    @Option(
            names = "--series",
            paramLabel = "NAME",
            description = "The series or array to read, in a file that has several.")
    private @Nullable String series;

    @Option(names = "--layout", paramLabel = "NAME", description = "time-by-channel or channel-by-time, for arrays.")
    private @Nullable String layout;

    DataSet.Defaults over(DataSet.Defaults usual) {
        return new DataSet.Defaults(
                rate == null ? usual.rate() : Double.valueOf(Limits.rate("--rate", rate)),
                new ReadOptions(
                        requireNonNullElse(series, usual.options().series()),
                        requireNonNullElse(layout, usual.options().layout())));
    }
}
