package org.neuroengine.formats.internal.nwb;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.BadSpans;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Unit;
import org.neuroengine.formats.internal.binary.Scale;
import org.neuroengine.formats.internal.clock.Timing;
import org.neuroengine.formats.internal.hdf5.Hdf5;
import org.neuroengine.formats.internal.hdf5.Hdf5Recording;

/** One series of an NWB file, with its electrodes and the file's trials, invalid times and phonemes. */
public final class Nwb {
    private Nwb() {}

    public static Recording open(Path path, ReadOptions options) throws IOException {
        return Hdf5.open(path, file -> parse(path, file, options));
    }

    private static Recording parse(Path path, HdfFile file, ReadOptions options) throws IOException {
        List<String> notices = new ArrayList<>();
        SeriesChoice choice = new SeriesChoice(path, file, notices);
        Series series = choice.recording(options.series());
        Dataset data = series.data();
        long[] shape = data.getDimensionsAsLong();
        if (!Series.isSignal(data)) {
            throw new BadInputException(
                    "%s: %s is not real numbers of time and channels, but has the shape %s.",
                    path, series.name(), Arrays.toString(shape));
        }
        data.getFilters(); // refuses now, and not at the first read, if one is missing
        List<Integer> rows = ElectrodeTable.rows(series);
        boolean channelByTime = shape.length == 2 && isChannelByTime(series, shape, rows.size(), options, notices);
        int count = Limits.channels(path, shape.length == 1 ? 1 : shape[channelByTime ? 0 : 1]);
        long samples = shape[channelByTime ? 1 : 0];
        Timing timing = series.timing(path, samples);
        notices.addAll(timing.notices());
        String spelt = Hdf5.text(data, "unit");
        Unit unit = Unit.of(spelt.isEmpty() && series.isElectrical() ? "V" : spelt);
        List<Channel> channels =
                ElectrodeTable.channels(file, rows, count, new Channel("", unit.name(), timing.rate(), samples));

        Intervals intervals = new Intervals(file, timing, notices);
        BadSpans trials = intervals.trials(options.label());
        Path holder = data.getFileAsPath();
        Contents.Extras extras = new Contents.Extras(
                holder.equals(file.getFileAsPath()) ? List.of() : List.of(holder),
                0,
                intervals.phonemes(),
                choice.microphone(options.microphone(), series),
                timing.origin(),
                timing.timeline());
        Contents contents =
                new Contents("nwb", channels, trials.events(), trials.bad(), notices, timing.stretches(), extras);
        return Hdf5Recording.of(data, !channelByTime, contents, scales(path, series, data, count, unit));
    }

    /** NWB puts time first, but not every writer does. The electrodes or the timestamps show which it is. */
    private static boolean isChannelByTime(
            Series series, long[] shape, int electrodes, ReadOptions options, List<String> notices) {
        long stamps = Hdf5.find(series.group(), "timestamps", Dataset.class)
                .map(Dataset::getSize)
                .orElse(0L);
        boolean timeFirst = electrodes == shape[1] || stamps == shape[0];
        if (timeFirst && options.layout().isEmpty()) {
            return false;
        }
        boolean guess = electrodes == shape[0] || stamps == shape[1] || shape[1] > shape[0];
        return options.isChannelByTime(shape[0], shape[1], guess, notices);
    }

    private static List<Scale> scales(Path path, Series series, Dataset data, int count, Unit unit) {
        List<Object> perChannel = Hdf5.values(series.group(), "channel_conversion");
        if (!perChannel.isEmpty() && perChannel.size() != count) {
            throw new BadInputException(
                    "%s: it has %d channel conversions for %d channels.", path, perChannel.size(), count);
        }
        double gain = Hdf5.number(data, "conversion", 1) * unit.factor();
        double offset = Hdf5.number(data, "offset", 0) * unit.factor();
        List<Scale> scales = new ArrayList<>();
        for (int c = 0; c < count; c++) {
            scales.add(new Scale(gain * (perChannel.isEmpty() ? 1 : Hdf5.number(perChannel.get(c))), offset));
        }
        return scales;
    }
}
