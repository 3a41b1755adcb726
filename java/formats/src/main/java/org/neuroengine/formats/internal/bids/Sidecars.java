package org.neuroengine.formats.internal.bids;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.BadSpans;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.ChannelNames;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.formats.internal.Timeline;
import org.neuroengine.formats.internal.labels.Labels;
import org.neuroengine.formats.internal.text.Numerals;
import org.neuroengine.formats.internal.text.Table;

/** What a recording's sidecars add to what its own file says. */
final class Sidecars {
    private final Path recording;
    private final Contents own;
    private final List<String> notices;

    Sidecars(Path recording, Contents own) {
        this.recording = recording;
        this.own = own;
        notices = new ArrayList<>(own.notices());
    }

    Contents describe() {
        List<Channel> channels = channels();
        BadSpans marked = events();
        List<Event> bad = new ArrayList<>(own.bad());
        bad.addAll(marked.bad());
        double mains = number("PowerLineFrequency");
        Contents.Extras extras = own.extras().withMains(mains > 0 ? mains : 0);
        return new Contents(own.format(), channels, marked.events(), bad, notices, own.stretches(), extras);
    }

    private double number(String key) {
        return Numerals.POINT.parse(Bids.field(recording, key).asText());
    }

    private List<Channel> channels() {
        List<Table.Row> listed = rows(only("channels.tsv"));
        Map<String, Table.Row> described = byName(listed);
        Map<String, Table.Row> placed = byName(rows(electrodes()));
        double stated = number("SamplingFrequency");
        if (Math.abs(stated / own.typical().rate() - 1) > 1e-3) {
            notices.add("its sidecar says " + stated + " Hz; the file's own "
                    + own.typical().rate() + " Hz is used");
        }
        List<Channel> channels = new ArrayList<>();
        for (Channel channel : named(listed)) {
            Site site = typed(channel, described.remove(channel.name()));
            Table.Row electrode = placed.get(channel.name());
            channels.add(new Channel(
                    channel.name(),
                    channel.unit(),
                    Double.isNaN(channel.rate()) && stated > 0 ? Limits.rate(recording, stated) : channel.rate(),
                    channel.samples(),
                    electrode == null ? site : Bids.placed(site, electrode),
                    channel.alias()));
        }
        if (!described.isEmpty()) {
            notices.add("its channels.tsv lists channels that it lacks: " + String.join(", ", described.keySet()));
        }
        return channels;
    }

    /** Channels that the file only numbers take the names of channels.tsv, which BIDS keeps in the file's order. */
    private List<Channel> named(List<Table.Row> listed) {
        List<Channel> channels = own.channels();
        Map<String, Table.Row> names = byName(listed);
        for (int c = 0; c < channels.size(); c++) {
            String name = channels.get(c).name();
            if (listed.size() != channels.size() || !name.equals(Channel.numberedName(c)) || names.containsKey(name)) {
                return channels;
            }
        }
        notices.add("its channels have no names, so they take those of channels.tsv in order");
        List<Channel> named = new ArrayList<>();
        for (int c = 0; c < channels.size(); c++) {
            named.add(channels.get(c).renamed(listed.get(c).text("name")));
        }
        return named;
    }

    private static Site typed(Channel channel, Table.@Nullable Row row) {
        Site site = channel.site();
        if (row == null) {
            return site;
        }
        Site.Kind typed = Site.Kind.named(row.text("type"));
        return new Site(
                ChannelNames.kind(channel.name(), typed == Site.Kind.UNKNOWN ? site.kind() : typed),
                row.text("status").equalsIgnoreCase("bad")
                        ? "marked bad"
                        : row.text("status").isEmpty() ? site.fault() : "",
                site.position(),
                site.region(),
                row.text("group"));
    }

    private BadSpans events() {
        Optional<Path> table = only("events.tsv");
        if (table.isEmpty()) {
            return new BadSpans(own.events(), List.of());
        }
        List<Event> events = new ArrayList<>();
        for (Event row : Labels.table(table.get())) {
            events.add(placed(row));
        }
        if (own.events().size() > events.size()) {
            notices.add("its events are those of its events.tsv, though the file itself has more");
        }
        return BadSpans.among(events);
    }

    /** Where samples have left their timestamps an onset could be on either clock, but a sample's number is sure. */
    private Event placed(Event row) {
        Timeline timeline = own.extras().timeline();
        double onset =
                Numerals.POINT.parse(row.column("sample")) / own.typical().rate();
        boolean numbered = !timeline.anchors().isEmpty() && own.stretches().size() == 1 && onset >= 0;
        if (numbered
                && Math.abs(onset - row.onset())
                        <= timeline.furthest() + 2 / own.typical().rate()) {
            return row.at(onset, row.duration());
        }
        return timeline.at(
                        Double.isNaN(own.typical().rate())
                                ? number("SamplingFrequency")
                                : own.typical().rate())
                .place(row);
    }

    /** The nearest and most specific table. BIDS allows no two that tie. */
    private Optional<Path> only(String suffix) {
        List<Path> tied = tied(Bids.sidecars(recording, suffix));
        if (tied.size() > 1) {
            throw new BadInputException(
                    "%s: both %s and %s apply to it. Remove one, or give one the recording's whole name.",
                    recording, tied.get(0).getFileName(), tied.get(1).getFileName());
        }
        return tied.stream().findFirst();
    }

    /** There is a table for each space. They only place the electrodes in drawings, so any one serves. */
    private Optional<Path> electrodes() {
        List<Path> tied = tied(Bids.sidecars(recording, "electrodes.tsv"));
        if (tied.size() > 1) {
            notices.add("took the electrodes' places from " + tied.get(0).getFileName() + " and not "
                    + tied.get(1).getFileName() + "; a table named electrodes.tsv beside the recording overrides them");
        }
        return tied.stream().findFirst();
    }

    private static List<Path> tied(List<Path> ranked) {
        List<Path> tied = new ArrayList<>();
        for (Path file : ranked) {
            Path best = ranked.get(0);
            if (Objects.equals(file.getParent(), best.getParent())
                    && Bids.entities(file).size() == Bids.entities(best).size()) {
                tied.add(file);
            }
        }
        return tied;
    }

    private static List<Table.Row> rows(Optional<Path> table) {
        return table.isEmpty() ? List.of() : Table.read(table.get(), "name").rows();
    }

    private static Map<String, Table.Row> byName(List<Table.Row> rows) {
        Map<String, Table.Row> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        rows.forEach(row -> byName.put(row.text("name"), row));
        return byName;
    }
}
