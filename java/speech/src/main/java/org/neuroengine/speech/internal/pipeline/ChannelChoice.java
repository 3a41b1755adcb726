package org.neuroengine.speech.internal.pipeline;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.formats.internal.bids.Bids;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.work.Context;

/** Decides which of a recording's channels a model is given, and which of those are too bad to read. */
public record ChannelChoice(PipelineSettings settings, Contents contents, Path file, Context context) {
    public Electrodes electrodes(List<Trial> trials) {
        return electrodes(trials, trials);
    }

    /** The marks that count are this file's, and those of the files that {@code marking} lie in. */
    Electrodes electrodes(List<Trial> trials, List<Trial> marking) {
        Grid grid = settings.grid() == null ? null : Grid.parse(settings.grid());
        List<String> names = settings.channels().isEmpty() ? usual(grid) : find(settings.channels());
        if (grid != null && grid.size() != names.size()) {
            throw new BadInputException(
                    "%s: a %s grid has %d electrodes, and there are %d channels. Pick the grid's with --channels.",
                    file, grid, grid.size(), names.size());
        }
        if (settings.lowDensity()) {
            if (grid == null) {
                throw new BadInputException(
                        "pipeline.low_density needs the electrodes' layout. Give --grid ROWSxCOLUMNS.");
            }
            names = grid.everySecond().mapToObj(names::get).toList();
            grid = new Grid((grid.rows() + 1) / 2, (grid.columns() + 1) / 2);
        }
        List<Site> sites = sites(names);
        Map<String, String> faults = faults(names, trials, marking);
        Electrodes electrodes = new Electrodes(
                names, sites, names.stream().filter(faults::containsKey).toList(), grid);
        String reasons = electrodes.excluded().stream()
                .map(name -> name + " (" + faults.get(name) + ")")
                .collect(Collectors.joining(", "));
        if (electrodes.used().isEmpty()) {
            throw new BadInputException("%s: no channel is usable: %s.", file, reasons);
        }
        if (!reasons.isEmpty()) {
            context.notice("Leaving out the channels %s. --set pipeline.keep=NAME keeps one.", reasons);
        }
        return electrodes;
    }

    private Map<String, String> faults(List<String> names, List<Trial> trials, List<Trial> marking) {
        Map<String, String> faults = new HashMap<>();
        // Only referencing lets one channel spoil others, and only raw voltages can be compared with each other.
        if (settings.references()) {
            faults.putAll(ChannelScreen.faults(names, trials));
        }
        faults.putAll(marks(marking));
        find(settings.keep()).forEach(faults::remove);
        find(settings.exclude()).forEach(name -> faults.put(name, "as asked"));
        return faults;
    }

    /** Why each channel is marked bad, in the first of the trials' files that marks it. */
    private Map<String, String> marks(List<Trial> trials) {
        Map<String, String> marks = new HashMap<>();
        addMarks(contents, "", marks);
        Set<Path> seen = new HashSet<>(Set.of(file));
        for (Trial trial : trials) {
            if (seen.add(trial.source().file())) {
                try (Recording recording = trial.source().open()) {
                    addMarks(recording.contents(), " in " + trial.source().name(), marks);
                }
            }
        }
        return marks;
    }

    private static void addMarks(Contents contents, String place, Map<String, String> marks) {
        for (Channel channel : contents.channels()) {
            if (!channel.site().fault().isEmpty()) {
                marks.putIfAbsent(channel.name(), channel.site().fault() + place);
            }
        }
    }

    /** The file's electrodes, or for muscles its EMG; and of those, the grid's group. */
    private List<String> usual(@Nullable Grid grid) {
        List<Channel> chosen = settings.name().equals("emg") ? contents.muscles() : contents.electrodes();
        List<List<Channel>> groups =
                chosen.stream()
                        .collect(Collectors.groupingBy(channel -> channel.site().group()))
                        .values()
                        .stream()
                        .filter(group -> grid != null && group.size() == grid.size())
                        .toList();
        List<String> names = (groups.size() == 1 ? groups.get(0) : chosen)
                .stream().map(Channel::name).toList();
        List<String> others = contents.channels().stream()
                .map(Channel::name)
                .filter(name -> !names.contains(name))
                .toList();
        if (!others.isEmpty()) {
            context.notice(
                    "Using %d channels, and not %s, which are of another kind, rate or group. --channels chooses others.",
                    names.size(), Names.list(others));
        }
        return names;
    }

    /** An item may also be the name of a group, or a channel's alias. */
    private List<String> find(List<String> items) {
        List<String> present = contents.channels().stream().map(Channel::name).toList();
        List<String> names = new ArrayList<>();
        for (String item : items) {
            List<String> meant = contents.channels().stream()
                    .filter(channel -> channel.site().group().equals(item)
                            || channel.alias().equals(item))
                    .map(Channel::name)
                    .toList();
            names.addAll(meant.isEmpty() || present.contains(item) ? List.of(item) : meant);
        }
        return Electrodes.find(names, present, file);
    }

    /** An {@code electrodes.tsv} beside the recording places the channels of formats that cannot. */
    private List<Site> sites(List<String> names) {
        Map<String, Site> sites = contents.channels().stream().collect(Collectors.toMap(Channel::name, Channel::site));
        Path table = file.resolveSibling("electrodes.tsv");
        if (Files.exists(table) && Table.hasColumn(table, "name")) {
            Table.read(table, "name")
                    .rows()
                    .forEach(row -> sites.computeIfPresent(row.text("name"), (name, site) -> Bids.placed(site, row)));
        }
        return names.stream()
                .map(name -> sites.getOrDefault(name, Site.UNKNOWN))
                .toList();
    }
}
