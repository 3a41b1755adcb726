package org.neuroengine.formats.internal.nwb;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.clock.Clock;
import org.neuroengine.formats.internal.clock.Timing;
import org.neuroengine.formats.internal.hdf5.Hdf5;
import org.neuroengine.formats.internal.hdf5.Hdf5Recording;
import org.neuroengine.formats.internal.hdf5.Links;

/**
 * A group that holds data over time.
 *
 * @param name its path in the file that was opened, though a link may have led to another
 */
record Series(String name, Group group) {
    private static final int MAX_DEPTH = 8;
    private static final int TIMESTAMP_PIECE = 1 << 18;

    /**
     * All of a file's, in order of name.
     *
     * @param lost gains a refusal for each link that could lead to a series and whose file is gone
     */
    static List<Series> all(HdfFile file, List<BadInputException> lost) {
        List<Series> all = new ArrayList<>();
        collect(file, "", 0, all, lost);
        all.sort(Comparator.comparing(Series::name));
        return all;
    }

    private static void collect(
            Group parent, String prefix, int depth, List<Series> all, List<BadInputException> lost) {
        for (Map.Entry<String, Node> child : parent.getChildren().entrySet()) {
            String name = prefix + child.getKey();
            Node node = child.getValue();
            if (Links.isExternal(node) && name.matches("(acquisition|processing)(/.*)?")) {
                try {
                    node = Links.target(node);
                } catch (BadInputException e) {
                    lost.add(e);
                }
            }
            if (!(node instanceof Group group)
                    || name.equals("specifications")
                    || child.getKey().startsWith("#")) {
                continue;
            }
            Node data = group.getChildren().get("data");
            if (data != null && !(data instanceof Group)) {
                all.add(new Series(name, group));
                Limits.count(parent.getFileAsPath(), all.size(), "series");
            } else if (depth < MAX_DEPTH) {
                collect(group, name + "/", depth + 1, all, lost);
            }
        }
    }

    String lastName() {
        return name.substring(name.lastIndexOf('/') + 1);
    }

    boolean isAcquired() {
        return name.startsWith("acquisition/");
    }

    boolean isElectrical() {
        String type = Hdf5.text(group, "neurodata_type");
        boolean alike =
                lastName().equals("ElectricalSeries") || group.getChildren().containsKey("electrodes");
        return type.equals("ElectricalSeries") || (type.isEmpty() && alike);
    }

    Dataset data() {
        return Hdf5.find(group, "data", Dataset.class)
                .orElseThrow(() ->
                        new BadInputException("%s: the data of %s is a link to nothing.", group.getFileAsPath(), name));
    }

    /** Whether it is real numbers over time, or over time and channels. */
    static boolean isSignal(Dataset data) {
        int axes = data.getDimensionsAsLong().length;
        return Hdf5Recording.type(data) != null && (axes == 1 || axes == 2) && data.getSize() > 0;
    }

    /** From its rate if it has one, else from its timestamps. */
    Timing timing(Path path, long samples) {
        Optional<Dataset> start = Hdf5.find(group, "starting_time", Dataset.class)
                .filter(dataset -> dataset.getAttribute("rate") != null);
        if (start.isPresent()) {
            double origin = Hdf5.number(Hdf5.values(group, "starting_time").get(0));
            return Timing.even(
                    Limits.rate(path, Hdf5.number(start.get(), "rate", 0)), Double.isFinite(origin) ? origin : 0);
        }
        Dataset stamps = Hdf5.find(group, "timestamps", Dataset.class)
                .orElseThrow(() -> new BadInputException("%s: %s has neither a rate nor timestamps.", path, name));
        if (stamps.getSize() != samples || samples < 2) {
            throw new BadInputException(
                    "%s: %s has %d timestamps for %d samples.", path, name, stamps.getSize(), samples);
        }
        double[] first = times(stamps, 0);
        double period = Clock.period(first);
        if (Double.isNaN(period)) {
            throw new BadInputException("%s: the timestamps of %s do not rise.", path, name);
        }
        Clock clock = new Clock(path, period);
        for (long from = 0; from < samples; from += TIMESTAMP_PIECE) {
            double[] times = from == 0 ? first : times(stamps, from);
            for (int i = 0; i < times.length; i++) {
                clock.add(from + i, times[i]);
            }
        }
        Timing timing = clock.timing();
        List<String> notices = new ArrayList<>(List.of("took its rate from its timestamps"));
        notices.addAll(timing.notices());
        return new Timing(timing.rate(), timing.origin(), timing.stretches(), timing.timeline(), notices);
    }

    private static double[] times(Dataset stamps, long from) {
        if (stamps.getSize() <= TIMESTAMP_PIECE) {
            return Hdf5Recording.doubles(stamps.getDataFlat());
        }
        int count = (int) Math.min(TIMESTAMP_PIECE, stamps.getSize() - from);
        return Hdf5Recording.doubles(stamps.getData(new long[] {from}, new int[] {count}));
    }
}
