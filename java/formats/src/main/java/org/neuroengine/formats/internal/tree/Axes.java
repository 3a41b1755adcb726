package org.neuroengine.formats.internal.tree;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;

/** Which axis of an array is time and which the channels. A third one counts trials. */
record Axes(int time, int channel) {
    private static final Axes TIME_FIRST = new Axes(0, 1);
    private static final Axes TIME_SECOND = new Axes(1, 0);

    int trial() {
        return 3 - time - channel;
    }

    /** One recording. Time is the longer axis. */
    static Axes ofRecording(Numbers array, ReadOptions options, List<String> notices) {
        boolean wide = array.size(1) > array.size(0);
        return array.rank() == 2 && options.isChannelByTime(array.size(0), array.size(1), wide, notices)
                ? TIME_SECOND
                : TIME_FIRST;
    }

    /** An array for each trial. The channels are the axis that keeps its length from one to the next. */
    static Axes ofRun(Path file, Candidate run, ReadOptions options, List<String> notices) {
        List<Numbers> arrays =
                run.arrays().stream().filter(array -> array.count() > 0).toList();
        Numbers first = arrays.get(0);
        if (!options.layout().isEmpty() || first.rank() < 2) {
            return ofRecording(first, options, notices);
        }
        boolean rowsVary = arrays.stream().anyMatch(array -> array.size(0) != first.size(0));
        boolean columnsVary = arrays.stream().anyMatch(array -> array.size(1) != first.size(1));
        if (rowsVary || columnsVary) {
            return rowsVary ? TIME_FIRST : TIME_SECOND;
        }
        if (first.size(0) > first.size(1)) {
            notices.add("read each " + first + " trial of " + run.name()
                    + " as time by channels; --layout channel-by-time reads it the other way");
            return TIME_FIRST;
        }
        if (first.size(0) == 1 || first.size(1) > Limits.USUAL_CHANNELS) {
            return ofRecording(first, options, notices);
        }
        throw new BadInputException(
                "%s: every trial of %s is %s, so either axis could be time. Give --layout time-by-channel or channel-by-time.",
                file, run.name(), first);
    }

    /**
     * An array of three dimensions. NumPy's custom is to count trials first. MATLAB has none, so there the number of
     * labels has to tell.
     *
     * @param labelCounts how many trials the file's labels or a table suggest
     */
    static Axes ofStack(
            Path file,
            Candidate stack,
            boolean matlab,
            Set<Long> labelCounts,
            ReadOptions options,
            List<String> notices) {
        Numbers array = stack.arrays().get(0);
        List<String> given = List.of(options.layout().split("-by-", -1));
        if (given.size() == 3) {
            return new Axes(given.indexOf("time"), given.indexOf("channel"));
        }
        boolean first = labelCounts.contains(array.size(0));
        boolean last = labelCounts.contains(array.size(2));
        if (matlab && first == last) {
            throw unclear(file, stack, "it is not clear which axis counts the trials");
        }
        int rows = last && !first ? 0 : 1;
        int columns = rows + 1;
        if (given.size() == 2) {
            return given.get(0).equals("time") ? new Axes(rows, columns) : new Axes(columns, rows);
        }
        // Where the trials come first, a short trial of many features is as likely as channels by time.
        boolean tall = array.size(rows) > array.size(columns);
        if (!tall && rows == 1 && array.size(columns) <= Limits.USUAL_CHANNELS) {
            throw unclear(file, stack, "either of two axes could be time");
        }
        Axes axes = tall ? new Axes(rows, columns) : new Axes(columns, rows);
        notices.add("read its " + array + " array as " + axes.layout() + "; --layout names another order");
        return axes;
    }

    private String layout() {
        String[] names = {"trial", "trial", "trial"};
        names[time] = "time";
        names[channel] = "channel";
        return String.join("-by-", names);
    }

    private static BadInputException unclear(Path file, Candidate stack, String why) {
        return new BadInputException(
                "%s: %s is %s, and %s. Give their order, as in --layout trial-by-time-by-channel.",
                file, stack.name(), stack.arrays().get(0), why);
    }
}
