package org.neuroengine.formats.internal.nwb;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.BadSpans;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Clock;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.Timeline;
import org.neuroengine.formats.internal.Unit;
import org.neuroengine.formats.internal.binary.Scale;
import org.neuroengine.formats.internal.hdf5.Hdf5;
import org.neuroengine.formats.internal.hdf5.Hdf5Recording;

/** One series of an NWB file, with its electrodes and the file's trials and phonemes. */
public final class Nwb {
    private static final int TIMESTAMP_PIECE = 1 << 18;

    private Nwb() {}

    private record Timing(double rate, double origin, List<Stretch> stretches) {}

    public static Recording open(Path path, ReadOptions options) throws IOException {
        return Hdf5.open(path, file -> parse(path, file, options));
    }

    private static Recording parse(Path path, HdfFile file, ReadOptions options) throws IOException {
        List<String> notices = new ArrayList<>();
        List<Group> all = Hdf5.descendants(file)
                .filter(node -> Hdf5.find(node, "data", Dataset.class).isPresent())
                .map(Group.class::cast)
                .toList();
        Group series = choose(path, all, options.series(), notices);
        Dataset data = Hdf5.find(series, "data", Dataset.class).orElseThrow();
        long[] shape = data.getDimensionsAsLong();
        if (Hdf5Recording.type(data) == null || shape.length < 1 || shape.length > 2 || data.getSize() == 0) {
            throw new BadInputException(
                    "%s: %s is not real numbers of time and channels, but has the shape %s.",
                    path, name(series), Arrays.toString(shape));
        }
        List<Integer> rows = NwbTables.electrodeRows(series);
        boolean guess = shape.length == 2
                && (rows.size() == shape[0] || rows.size() == shape[1] ? rows.size() != shape[1] : shape[1] > shape[0]);
        boolean channelByTime = shape.length == 2
                && !(rows.size() == shape[1] && options.layout().isEmpty())
                && options.isChannelByTime(shape[0], shape[1], guess, notices);
        int count = Limits.channels(path, shape.length == 1 ? 1 : shape[channelByTime ? 0 : 1]);
        long samples = shape[channelByTime ? 1 : 0];
        Timing timing = timing(path, series, samples, notices);
        Unit unit = Unit.of(Hdf5.text(data, "unit").isEmpty() && isElectrical(series) ? "V" : Hdf5.text(data, "unit"));
        List<Object> perChannel = Hdf5.values(series, "channel_conversion");
        if (!perChannel.isEmpty() && perChannel.size() != count) {
            throw new BadInputException(
                    "%s: it has %d channel conversions for %d channels.", path, perChannel.size(), count);
        }
        double gain = Hdf5.number(data, "conversion", 1) * unit.factor();
        double offset = Hdf5.number(data, "offset", 0) * unit.factor();
        List<Scale> scales = IntStream.range(0, count)
                .mapToObj(c -> new Scale(gain * (perChannel.isEmpty() ? 1 : Hdf5.number(perChannel.get(c))), offset))
                .toList();
        List<Channel> channels = NwbTables.channels(
                file, rows, Collections.nCopies(count, new Channel("", unit.name(), timing.rate(), samples)));
        String audio = all.stream()
                .filter(group -> !isElectrical(group)
                        && group.getPath().startsWith("/acquisition")
                        && group.getName().matches("(?i).*(mic|audio|speech).*"))
                .map(Nwb::name)
                .findFirst()
                .orElse("");
        Contents.Extras extras = new Contents.Extras(
                List.of(),
                0,
                NwbTables.phonemes(file, timing.origin(), notices),
                audio,
                timing.origin(),
                Timeline.EVEN);
        BadSpans marked = BadSpans.among(NwbTables.trials(file, timing.origin()));
        List<Event> bad = new ArrayList<>(marked.bad());
        bad.addAll(NwbTables.invalidTimes(file, timing.origin()));
        return Hdf5Recording.of(
                data,
                !channelByTime,
                new Contents("nwb", channels, marked.events(), bad, notices, timing.stretches(), extras),
                scales);
    }

    private static boolean isElectrical(Group group) {
        String type = Hdf5.text(group, "neurodata_type");
        return type.equals("ElectricalSeries")
                || (type.isEmpty()
                        && (group.getName().equals("ElectricalSeries")
                                || group.getChildren().containsKey("electrodes")));
    }

    private static String name(Group group) {
        return group.getPath().replaceAll("^/|/$", "");
    }

    /** What was acquired wins over what was processed from it. */
    private static Group choose(Path path, List<Group> all, String wanted, List<String> notices) {
        List<Group> electrical = all.stream().filter(Nwb::isElectrical).toList();
        List<Group> acquired = electrical.stream()
                .filter(group -> name(group).startsWith("acquisition/"))
                .toList();
        List<Group> found = wanted.isEmpty()
                ? acquired.isEmpty() ? electrical : acquired
                : all.stream()
                        .filter(group -> ("/" + name(group)).endsWith("/" + wanted.replaceAll("^/|/$", "")))
                        .toList();
        String names = (electrical.isEmpty() ? all : electrical)
                .stream().map(Nwb::name).collect(Collectors.joining(", "));
        if (found.isEmpty()) {
            throw new BadInputException(
                    "%s: it has no %s.%s",
                    path,
                    wanted.isEmpty() ? "ElectricalSeries" : "series " + wanted,
                    all.isEmpty() ? "" : " --series can name one of: " + names + ".");
        }
        if (found.size() > 1) {
            throw new BadInputException("%s: it has several series. Choose one with --series: %s.", path, names);
        }
        if (wanted.isEmpty() && electrical.size() > 1) {
            notices.add("read " + name(found.get(0)) + "; --series chooses among " + names);
        }
        return found.get(0);
    }

    private static Timing timing(Path path, Group series, long samples, List<String> notices) {
        Optional<Dataset> start = Hdf5.find(series, "starting_time", Dataset.class)
                .filter(dataset -> dataset.getAttribute("rate") != null);
        if (start.isPresent()) {
            double origin = Hdf5.number(Hdf5.values(series, "starting_time").get(0));
            return new Timing(
                    Limits.rate(path, Hdf5.number(start.get(), "rate", 0)),
                    Double.isFinite(origin) ? origin : 0,
                    List.of(Stretch.FIRST));
        }
        Dataset stamps = Hdf5.find(series, "timestamps", Dataset.class)
                .orElseThrow(
                        () -> new BadInputException("%s: %s has neither a rate nor timestamps.", path, name(series)));
        if (stamps.getSize() != samples || samples < 2) {
            throw new BadInputException(
                    "%s: %s has %d timestamps for %d samples.", path, name(series), stamps.getSize(), samples);
        }
        double[] first = times(stamps, 0);
        double[] steps = IntStream.range(1, first.length)
                .mapToDouble(i -> first[i] - first[i - 1])
                .sorted()
                .toArray();
        Clock clock = new Clock(path, steps[steps.length / 2]);
        for (long from = 0; from < samples; from += TIMESTAMP_PIECE) {
            double[] times = from == 0 ? first : times(stamps, from);
            for (int i = 0; i < times.length; i++) {
                clock.add(from + i, times[i]);
            }
        }
        notices.add("took its rate from its timestamps");
        return new Timing(clock.rate(), clock.origin(), clock.stretches(clock.rate()));
    }

    private static double[] times(Dataset stamps, long from) {
        return Hdf5Recording.doubles(
                stamps.getSize() <= TIMESTAMP_PIECE
                        ? stamps.getDataFlat()
                        : stamps.getData(new long[] {from}, new int[] {
                            (int) Math.min(TIMESTAMP_PIECE, stamps.getSize() - from)
                        }));
    }
}
