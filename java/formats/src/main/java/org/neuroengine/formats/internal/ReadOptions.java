package org.neuroengine.formats.internal;

import java.util.List;
import java.util.stream.Stream;
import org.neuroengine.formats.BadInputException;

/**
 * What a file can leave open. An empty value leaves the choice to the reader.
 *
 * @param series the series, variable or array to read
 * @param layout the order of an array's axes, such as {@code time-by-channel} or {@code trial-by-time-by-channel}
 * @param label the column of the events, or the variable beside a file's trials, that holds their text
 * @param tier the tier of a TextGrid that holds the phonemes
 * @param trials how many trials a table lists in the file, which may tell an array's axes apart; else 0
 * @param microphone the series that holds the sound
 */
public record ReadOptions(String series, String layout, String label, String tier, int trials, String microphone) {
    public static final ReadOptions AUTO = new ReadOptions("", "");
    public static final String LAYOUTS =
            "time-by-channel, channel-by-time or an order such as trial-by-time-by-channel";

    public ReadOptions(String series, String layout) {
        this(series, layout, "", "");
    }

    public ReadOptions(String series, String layout, String label, String tier) {
        this(series, layout, label, tier, 0, "");
    }

    public ReadOptions {
        if (!isLayout(layout)) {
            throw new BadInputException("--layout must be %s, got %s.", LAYOUTS, layout);
        }
    }

    public static boolean isLayout(String layout) {
        String axes =
                String.join(" ", Stream.of(layout.split("-by-", -1)).sorted().toList());
        return List.of("", "channel time", "channel time trial").contains(axes);
    }

    public ReadOptions withLayout(String order) {
        return new ReadOptions(series, order, label, tier, trials, microphone);
    }

    public ReadOptions withLabel(String column) {
        return new ReadOptions(series, layout, column, tier, trials, microphone);
    }

    public ReadOptions withSeries(String name) {
        return new ReadOptions(name, layout, label, tier, trials, microphone);
    }

    public ReadOptions withTier(String name) {
        return new ReadOptions(series, layout, label, name, trials, microphone);
    }

    public ReadOptions withTrials(int count) {
        return new ReadOptions(series, layout, label, tier, count, microphone);
    }

    public ReadOptions withMicrophone(String name) {
        return new ReadOptions(series, layout, label, tier, trials, name);
    }

    /** Only what decides which samples are read, since this is part of their key in the cache. */
    @Override
    public String toString() {
        return "ReadOptions[series=" + series + ", layout=" + layout + "]";
    }

    /** Whether the rows of an array are its channels; says so if that was guessed. */
    public boolean isChannelByTime(long rows, long columns, boolean guess, List<String> notices) {
        if (!layout.isEmpty()) {
            return layout.indexOf("channel") < layout.indexOf("time");
        }
        if (guess && rows > 1) {
            notices.add("read its " + rows + " by " + columns
                    + " array as channels by time; --layout time-by-channel reads it the other way");
        } else if (!guess && columns >= rows && rows > 1) {
            notices.add(
                    "read its columns as channels, though they are not fewer than its rows; --layout channel-by-time reads it the other way");
        }
        return guess;
    }
}
