package org.neuroengine.formats.internal.tree;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;

/**
 * Makes a recording, or {@link Epochs}, of a tree whose values have no fixed roles. A series may join several arrays as
 * channels and take only some channels of each: {@code tx1:1-128+spikePow:first-half}.
 */
public final class Variables {
    private static final Pattern SOME = Pattern.compile("(.*):\\s*(?:(first|second)-half|(\\d{1,9})(?:-(\\d{1,9}))?)");

    private final Path file;
    private final Member root;
    private final ReadOptions options;
    private final List<String> notices = new ArrayList<>();
    private @Nullable Collection<List<Member>> survey;

    /** One of the joined arrays, with a plane for each trial. */
    private record Part(Candidate signal, List<Plane> planes) {}

    private Variables(Path file, Member root, ReadOptions options) {
        this.file = file;
        this.root = root;
        this.options = options;
    }

    public static Recording open(Path file, String format, Value root, ReadOptions options) {
        return new Variables(file, Member.root(root, format.equals("hdf5") ? '/' : '.'), options).open(format);
    }

    private Recording open(String format) {
        String series = options.series();
        List<Part> parts = new ArrayList<>();
        boolean joined = series.contains("+") && Address.find(root, series).isEmpty();
        for (String each : joined ? series.split("\\+", -1) : new String[] {series}) {
            parts.add(part(each.strip(), format.equals("mat")));
        }
        requireSameLengths(parts);
        Candidate signal = parts.get(0).signal();
        List<Channel> channels = channels(parts, Rates.of(file, signal, this::survey, notices));
        if (!signal.hasTrials()) {
            return recording(format, channels, planes(parts, 0), notices);
        }
        List<Epochs.Epoch> trials = new ArrayList<>();
        for (int i = 0; i < parts.get(0).planes().size(); i++) {
            List<Plane> planes = planes(parts, i);
            trials.add(new Epochs.Epoch(
                    name(signal, i), planes.get(0).samples(), () -> recording(format, channels, planes, List.of())));
        }
        return new Epochs(format, channels, trials, TrialColumns.of(survey(), signal, trials.size()), notices);
    }

    private Collection<List<Member>> survey() {
        if (survey == null) {
            survey = Survey.of(file, List.of(root));
        }
        return survey;
    }

    private static String name(Candidate signal, int trial) {
        return signal.isStack()
                ? signal.name() + "[" + trial + "]"
                : signal.members().get(trial).name();
    }

    private static List<Plane> planes(List<Part> parts, int trial) {
        return parts.stream().map(part -> part.planes().get(trial)).toList();
    }

    private static Recording recording(
            String format, List<Channel> channels, List<Plane> planes, List<String> notices) {
        return new ArrayRecording(
                Contents.of(format, Epochs.ofLength(channels, planes.get(0).samples()), notices), planes);
    }

    private Part part(String series, boolean matlab) {
        Matcher some = SOME.matcher(series);
        boolean partial = some.matches() && Address.find(root, series).isEmpty();
        Candidate signal = new ArrayChoice(file, root, notices)
                .choose(partial ? some.group(1).strip() : series);
        Axes axes = axes(signal, matlab);
        int width = width(signal, axes);
        int from = partial ? firstChannel(some, width) : 0;
        int to = partial ? channelEnd(some, width) : width;
        if (from < 0 || from >= to || to > width) {
            throw new BadInputException(
                    "%s: %s asks for channels that are not there. %s has %d, counted from 1.",
                    file, series, signal.name(), width);
        }
        List<Plane> planes = new ArrayList<>();
        for (Numbers array : signal.arrays()) {
            Limits.count(file, array.size(axes.trial()), "trials");
            for (int index = 0; index < (signal.isStack() ? array.size(axes.trial()) : 1); index++) {
                planes.add(new Plane(array, axes.time(), axes.channel(), index, from, to - from));
            }
        }
        return new Part(signal, planes);
    }

    private static int firstChannel(Matcher some, int width) {
        if (some.group(2) == null) {
            return Integer.parseInt(some.group(3)) - 1;
        }
        return some.group(2).equals("first") ? 0 : width / 2;
    }

    private static int channelEnd(Matcher some, int width) {
        if (some.group(2) == null) {
            return Integer.parseInt(some.group(some.group(4) == null ? 3 : 4));
        }
        return some.group(2).equals("first") ? width / 2 : width;
    }

    private Axes axes(Candidate signal, boolean matlab) {
        if (signal.isStack()) {
            Set<Long> counts = new HashSet<>(TrialColumns.labelCounts(survey()));
            if (matlab) {
                counts.add((long) options.trials());
            }
            return Axes.ofStack(file, signal, matlab, counts, options, notices);
        }
        return signal.hasTrials()
                ? Axes.ofRun(file, signal, options, notices)
                : Axes.ofRecording(signal.arrays().get(0), options, notices);
    }

    private int width(Candidate signal, Axes axes) {
        long width = 0;
        for (Member member : signal.members()) {
            Numbers array = member.value().numbers().orElseThrow();
            if (array.count() > 0 && width > 0 && array.size(axes.channel()) != width) {
                throw new BadInputException(
                        "%s: %s is %s, and the trials before it have %d channels. Is --layout right?",
                        file, member.name(), array, width);
            }
            width = array.count() > 0 ? array.size(axes.channel()) : width;
        }
        return Limits.channels(file, width);
    }

    private void requireSameLengths(List<Part> parts) {
        Part first = parts.get(0);
        for (Part other : parts.subList(1, parts.size())) {
            if (other.planes().size() != first.planes().size()) {
                throw new BadInputException(
                        "%s: %s has %d trials and %s has %d, so they cannot be joined.",
                        file,
                        first.signal().name(),
                        first.planes().size(),
                        other.signal().name(),
                        other.planes().size());
            }
            for (int i = 0; i < first.planes().size(); i++) {
                long mine = first.planes().get(i).samples();
                long theirs = other.planes().get(i).samples();
                if (mine != theirs) {
                    throw new BadInputException(
                            "%s: %s has %d samples and %s has %d, so they cannot be joined.",
                            file, name(first.signal(), i), mine, name(other.signal(), i), theirs);
                }
            }
        }
    }

    /** One array's are ch1, ch2 and so on. Those of joined arrays bear their array's name. */
    private List<Channel> channels(List<Part> parts, double rate) {
        List<Channel> channels = new ArrayList<>();
        for (Part part : parts) {
            String stem = parts.size() == 1 ? "ch" : part.signal().first().lastName() + "_";
            Plane plane = part.planes().get(0);
            for (int c = 1; c <= plane.width(); c++) {
                channels.add(new Channel(stem + (plane.firstChannel() + c), "", rate, 0));
            }
        }
        Limits.channels(file, channels.size());
        return channels;
    }
}
