package org.neuroengine.formats.internal;

import java.util.List;
import org.neuroengine.formats.BadInputException;

/**
 * What a file can leave open. An empty value leaves the choice to the reader.
 *
 * @param series the series, variable or array to read
 * @param layout {@code time-by-channel} or {@code channel-by-time}
 * @param label the column of the events that holds their text
 * @param tier the tier of a TextGrid that holds the phonemes
 */
public record ReadOptions(String series, String layout, String label, String tier) {
    public static final ReadOptions AUTO = new ReadOptions("", "");

    public ReadOptions(String series, String layout) {
        this(series, layout, "", "");
    }

    public ReadOptions {
        if (!List.of("", "time-by-channel", "channel-by-time").contains(layout)) {
            throw new BadInputException("--layout must be time-by-channel or channel-by-time, got %s.", layout);
        }
    }

    public ReadOptions withSeries(String name) {
        return new ReadOptions(name, layout, label, tier);
    }

    public ReadOptions withTier(String name) {
        return new ReadOptions(series, layout, label, name);
    }

    /** Only what decides which samples are read, since this is part of their key in the cache. */
    @Override
    public String toString() {
        return "ReadOptions[series=" + series + ", layout=" + layout + "]";
    }

    /** Whether the rows of an array are its channels; says so if that was guessed. */
    public boolean isChannelByTime(long rows, long columns, boolean guess, List<String> notices) {
        if (!layout.isEmpty()) {
            return layout.equals("channel-by-time");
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
