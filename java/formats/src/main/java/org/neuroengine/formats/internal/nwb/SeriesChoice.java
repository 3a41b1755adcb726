package org.neuroengine.formats.internal.nwb;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.ChannelNames;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.formats.internal.Unit;
import org.neuroengine.formats.internal.hdf5.Hdf5;

/** Decides which of a file's series is the recording, and which is the microphone. */
final class SeriesChoice {
    private static final Pattern NEURAL = Pattern.compile("(?i).*(eeg|ecog|lfp|neur|brain|gamma|ephys).*");
    private static final Pattern SOUND = Pattern.compile("(?i).*(mic|audio|speech).*");
    private static final Pattern MICROPHONE = Pattern.compile("(?i:(.*[^a-z])?mic(rophone)?([^a-z].*)?)|.*Mic.*");

    private final Path path;
    private final List<String> notices;
    private final List<BadInputException> lost = new ArrayList<>();
    private final List<Series> all;

    SeriesChoice(Path path, HdfFile file, List<String> notices) {
        this.path = path;
        this.notices = notices;
        all = Series.all(file, lost);
    }

    /** The one that is {@code wanted}; if that is empty, the only plausible one. What was acquired wins over what was made from it. */
    Series recording(String wanted) {
        if (!wanted.isEmpty()) {
            return named(wanted, "--series");
        }
        List<Series> electrical = all.stream().filter(Series::isElectrical).toList();
        List<Series> candidates = electrical.isEmpty() ? plain() : electrical;
        List<Series> plausible = preferring(candidates, Series::isAcquired);
        if (!lost.isEmpty() && (plausible.isEmpty() || !plausible.get(0).isAcquired())) {
            throw lost.get(0);
        }
        if (plausible.isEmpty()) {
            throw new BadInputException("%s: it has no ElectricalSeries.%s", path, offer("--series"));
        }
        if (plausible.size() > 1) {
            throw new BadInputException(
                    "%s: it has several series. Choose one with --series: %s.", path, names(candidates));
        }
        Series chosen = plausible.get(0);
        if (electrical.isEmpty()) {
            notices.add(
                    "it has no ElectricalSeries, so read " + chosen.name() + "; --series chooses among " + names(all));
        } else if (electrical.size() > 1) {
            notices.add("read " + chosen.name() + "; --series chooses among " + names(electrical));
        }
        if (!lost.isEmpty()) {
            notices.add("read " + chosen.name() + ", and passed over " + lost.size()
                    + " links to files that are not there");
        }
        return chosen;
    }

    /** The plain TimeSeries that could be electrodes: by their name, or failing that, by their unit or shape. */
    private List<Series> plain() {
        List<Series> named = new ArrayList<>();
        List<Series> shaped = new ArrayList<>();
        for (Series series : all) {
            String name = series.lastName();
            boolean neural = NEURAL.matcher(name).matches();
            if (!neural && (SOUND.matcher(name).matches() || ChannelNames.kind(name) == Site.Kind.OTHER)) {
                continue;
            }
            Dataset data = series.data();
            if (Series.isSignal(data) && !series.name().startsWith("stimulus/")) {
                String unit = Unit.of(Hdf5.text(data, "unit")).name();
                boolean bareChannels =
                        unit.matches("(?i)|n/?a|a\\.?u\\.?|unknown") && data.getDimensionsAsLong().length == 2;
                if (neural) {
                    named.add(series);
                } else if (unit.equals("V") || bareChannels) {
                    shaped.add(series);
                }
            }
        }
        return named.isEmpty() ? shaped : named;
    }

    /** The name of the series that is {@code wanted}, or of the only plausible one; empty if there is none. */
    String microphone(String wanted, Series recording) {
        if (!wanted.isEmpty()) {
            return named(wanted, "--microphone").name();
        }
        List<Series> sounds = new ArrayList<>();
        for (Series series : all) {
            boolean isRecording = series.name().equals(recording.name());
            if (series.isAcquired()
                    && !series.isElectrical()
                    && !isRecording
                    && SOUND.matcher(series.lastName()).matches()) {
                sounds.add(series);
            }
        }
        List<Series> plausible = preferring(
                sounds, series -> MICROPHONE.matcher(series.lastName()).matches());
        if (sounds.size() > 1) {
            String taken = plausible.size() == 1 ? plausible.get(0).name() : "no series";
            notices.add("took " + taken + " for the microphone; --microphone chooses among " + names(sounds));
        }
        return plausible.size() == 1 ? plausible.get(0).name() : "";
    }

    /** By its whole path, or the end of it. */
    private Series named(String wanted, String flag) {
        String ending = "/" + wanted.replaceAll("^/|/$", "");
        List<Series> alike = all.stream()
                .filter(series -> ("/" + series.name()).endsWith(ending))
                .toList();
        List<Series> found = preferring(alike, series -> ("/" + series.name()).equals(ending));
        if (found.isEmpty()) {
            throw lost.isEmpty()
                    ? new BadInputException("%s: it has no series %s.%s", path, wanted, offer(flag))
                    : lost.get(0);
        }
        if (found.size() > 1) {
            throw new BadInputException("%s: it has several series. Choose one with %s: %s.", path, flag, names(found));
        }
        return found.get(0);
    }

    private String offer(String flag) {
        return all.isEmpty() ? "" : " " + flag + " can name one of: " + names(all) + ".";
    }

    /** Those that are {@code better}, or all if none is. */
    private static List<Series> preferring(List<Series> series, Predicate<Series> better) {
        return series.stream().anyMatch(better) ? series.stream().filter(better).toList() : series;
    }

    private static String names(List<Series> series) {
        return series.stream().map(Series::name).collect(Collectors.joining(", "));
    }
}
