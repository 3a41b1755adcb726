package org.neuroengine.cli.internal.inspect;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.BadSpans;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.LabelColumn;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.formats.internal.tree.Epochs;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.work.Context;

/** A recording's channels and events. A rate that nobody states is null, and so are the statistics of no numbers. */
public record RecordingInspection(
        String format,
        @Nullable Double rate,
        long samples,
        List<ChannelSummary> channels,
        List<LabelInspection.Row> events,
        List<Stretch> stretches,
        List<LabelInspection.Row> badSpans)
        implements Inspection {
    private static final int PIECE = 1 << 20;

    /** {@code missing} counts the samples that are NaN or infinite. */
    public record ChannelSummary(
            String name,
            String unit,
            @Nullable Double rate,
            @Nullable Double mean,
            @Nullable Double std,
            long missing,
            boolean markedBad) {}

    public static RecordingInspection of(Path file, DataSet.Defaults defaults, Context context) {
        try (Recording recording = Recordings.open(file, defaults.options())) {
            Contents contents = recording.contents();
            contents.notices().forEach(notice -> context.notice("%s: %s.", file.getFileName(), notice));
            if (recording instanceof Epochs epochs) {
                context.notice(
                        "%s: it keeps %d trials apart, which are summed up here. Its folder is inspected as a data set.",
                        file.getFileName(), epochs.trials().size());
            }
            List<ChannelSummary> summaries = summaries(recording, defaults.rate());
            return new RecordingInspection(
                    contents.format(),
                    summaries
                            .get(contents.channels().indexOf(contents.typical()))
                            .rate(),
                    contents.typical().samples(),
                    summaries,
                    rows(events(file, recording, defaults, context)),
                    contents.stretches(),
                    rows(contents.bad()));
        }
    }

    /** The trials that a file keeps apart, end to end; or else its events, with the marks that stand among them. */
    private static List<Event> events(Path file, Recording recording, DataSet.Defaults defaults, Context context) {
        Contents contents = recording.contents();
        if (recording instanceof Epochs epochs) {
            double stated = contents.typical().rate();
            return epochs.events(Double.isNaN(stated) ? Objects.requireNonNullElse(defaults.rate(), stated) : stated);
        }
        List<Event> events = new ArrayList<>(
                labelled(file, contents.events(), defaults.options().label(), context));
        List<Event> marks = contents.bad().stream()
                .filter(span -> !span.text().equals(BadSpans.INVALID_TIMES))
                .toList();
        if (events.addAll(marks)) {
            events.sort(Comparator.comparingDouble(Event::onset));
        }
        return events;
    }

    /** A choice that training would refuse to make is only a notice here. */
    private static List<Event> labelled(Path file, List<Event> events, String column, Context context) {
        try {
            return LabelColumn.apply(
                    events, column, file, notice -> context.notice("%s: %s.", file.getFileName(), notice));
        } catch (BadInputException e) {
            context.notice("%s", String.valueOf(e.getMessage()));
            return events;
        }
    }

    private static List<LabelInspection.Row> rows(List<Event> events) {
        return events.stream().map(event -> LabelInspection.Row.of(event, "")).toList();
    }

    /** Channels of one length are read together. */
    private static List<ChannelSummary> summaries(Recording recording, @Nullable Double givenRate) {
        List<Channel> channels = recording.contents().channels();
        Map<Long, List<Integer>> byLength = new HashMap<>();
        for (int c = 0; c < channels.size(); c++) {
            byLength.computeIfAbsent(channels.get(c).samples(), samples -> new ArrayList<>())
                    .add(c);
        }
        ChannelSummary[] summaries = new ChannelSummary[channels.size()];
        for (List<Integer> group : byLength.values()) {
            int[] picked = group.stream().mapToInt(Integer::intValue).toArray();
            Moments moments = moments(recording, picked, channels.get(picked[0]).samples());
            double[] means = moments.means();
            double[] deviations = moments.deviations();
            for (int i = 0; i < picked.length; i++) {
                Channel channel = channels.get(picked[i]);
                summaries[picked[i]] = new ChannelSummary(
                        channel.name(),
                        channel.unit(),
                        Double.isNaN(channel.rate()) ? givenRate : known(channel.rate()),
                        known(means[i]),
                        known(deviations[i]),
                        channel.samples() - moments.count(i),
                        !channel.site().fault().isEmpty());
            }
        }
        return List.of(summaries);
    }

    private static Moments moments(Recording recording, int[] picked, long samples) {
        Moments moments = new Moments(picked.length);
        int piece = PIECE / picked.length;
        for (long from = 0; from < samples; from += piece) {
            moments.add(recording.read(picked, from, (int) Math.min(piece, samples - from)));
        }
        return moments;
    }

    private static @Nullable Double known(double value) {
        return Double.isFinite(value) ? value : null;
    }

    @Override
    public String text() {
        String clock = rate == null
                ? "an unstated rate"
                : String.format(Locale.ROOT, "%s Hz (%.1f s)", Require.plain(rate), samples / rate);
        StringBuilder text = new StringBuilder(Inspection.line(
                "%s: %d channels, %d samples at %s, %d events, %d pauses",
                format, channels.size(), samples, clock, events.size(), stretches.size() - 1));
        text.append(Inspection.line("%-18s %-6s %12s %12s", "channel", "unit", "mean", "std"));
        for (ChannelSummary channel : channels) {
            String fault = channel.missing() > 0
                    ? channel.missing() + " samples are not numbers"
                    : Objects.equals(channel.std(), 0.0) ? "flat" : channel.markedBad() ? "marked bad" : "";
            text.append(Inspection.line(
                    "%-18s %-6s %12.5g %12.5g  %s",
                    channel.name(),
                    channel.unit(),
                    Objects.requireNonNullElse(channel.mean(), Double.NaN),
                    Objects.requireNonNullElse(channel.std(), Double.NaN),
                    fault));
        }
        events.stream().limit(20).forEach(event -> text.append(event.line()));
        if (!badSpans.isEmpty()) {
            text.append(Inspection.line("%d spans are marked bad:", badSpans.size()));
            badSpans.stream().limit(20).forEach(span -> text.append(span.line()));
        }
        return text.toString();
    }
}
