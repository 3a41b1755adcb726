package org.neuroengine.cli.internal;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.speech.internal.data.DataSet;
import picocli.CommandLine.Option;

/** The flags that settle what a recording leaves open. */
final class DataOptions {
    static final String LAYOUT = "The order of an array's axes, as in channel-by-time or trial-by-time-by-channel.";
    static final String LABEL_COLUMN = "The column of the events, or the variable, that holds the text.";
    static final String TIER = "The tier of a TextGrid that holds the phonemes.";
    static final String MICROPHONE = "The series of an NWB file that holds the sound.";
    static final String TASK = "Only the recordings of this task.";
    static final String ACQUISITION = "Only the recordings of this acquisition, as BIDS names it.";
    static final String WINDOW = "Makes trials of events that have no duration, in seconds around each.";

    @Option(names = "--rate", paramLabel = "HZ", description = "The sampling rate of recordings that state none.")
    private @Nullable Double rate;

    @Option(
            names = "--series",
            paramLabel = "NAME",
            description = "The series or array to read, in a file that has several.")
    private @Nullable String series;

    @Option(names = "--layout", paramLabel = "NAME", description = LAYOUT)
    private @Nullable String layout;

    @Option(names = "--label-column", paramLabel = "NAME", description = LABEL_COLUMN)
    private @Nullable String labelColumn;

    @Option(names = "--tier", paramLabel = "NAME", description = TIER)
    private @Nullable String tier;

    @Option(names = "--microphone", paramLabel = "NAME", description = MICROPHONE)
    private @Nullable String microphone;

    @Option(names = "--task", paramLabel = "NAME", description = TASK)
    private @Nullable String task;

    @Option(names = "--acquisition", paramLabel = "NAME", description = ACQUISITION)
    private @Nullable String acquisition;

    @Option(names = "--window", paramLabel = "START,END", description = WINDOW)
    private @Nullable String window;

    DataSet.Defaults over(DataSet.Defaults usual) {
        ReadOptions options = usual.options();
        DataSet.Choices choices = usual.choices();
        return new DataSet.Defaults(
                rate == null ? usual.rate() : Double.valueOf(Limits.rate("--rate", rate)),
                rate == null && usual.rateIsAssumed(),
                options.withSeries(requireNonNullElse(series, options.series()))
                        .withLayout(requireNonNullElse(layout, options.layout()))
                        .withLabel(requireNonNullElse(labelColumn, options.label()))
                        .withTier(requireNonNullElse(tier, options.tier()))
                        .withMicrophone(requireNonNullElse(microphone, options.microphone())),
                new DataSet.Choices(
                        requireNonNullElse(task, choices.task()),
                        requireNonNullElse(acquisition, choices.acquisition()),
                        window == null ? choices.window() : List.of(window)));
    }
}
