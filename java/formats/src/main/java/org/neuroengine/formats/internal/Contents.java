package org.neuroengine.formats.internal;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * What a recording says about itself. It holds nothing about the patient.
 *
 * @param events on the clock of the samples, without those in {@code bad}
 * @param bad the spans that are marked as not to be used; one of no duration is a cut
 * @param notices what the reader had to assume or leave out
 * @param stretches at least one
 */
public record Contents(
        String format,
        List<Channel> channels,
        List<Event> events,
        List<Event> bad,
        List<String> notices,
        List<Stretch> stretches,
        Extras extras) {
    /** Spans that share less than this only touch. It allows for the rounding of times in a table. */
    private static final double TOUCH_SECONDS = 1e-4;

    /**
     * What only some formats have.
     *
     * @param files the others that its samples come from
     * @param mainsHz 0 if unknown
     * @param audio the series in the same file that holds the microphone, or empty
     * @param origin the time of the first sample on a clock that the file's series share
     * @param timeline where that clock's times fall among the samples
     */
    public record Extras(
            List<Path> files, double mainsHz, List<Event> phonemes, String audio, double origin, Timeline timeline) {
        public static final Extras NONE = of(List.of(), Timeline.EVEN);

        public static Extras of(List<Path> files, Timeline timeline) {
            return new Extras(files, 0, List.of(), "", 0, timeline);
        }

        public Extras withMains(double hz) {
            return new Extras(files, hz, phonemes, audio, origin, timeline);
        }
    }

    public Contents {
        channels = Channel.distinct(channels);
        notices = List.copyOf(notices);
    }

    public static Contents of(String format, List<Channel> channels, List<String> notices) {
        return new Contents(format, channels, List.of(), List.of(), notices, List.of(Stretch.FIRST), Extras.NONE);
    }

    /** For a format whose events may be marks of bad spans, which are set apart. */
    public static Contents annotated(
            String format,
            List<Channel> channels,
            List<Event> annotations,
            List<String> notices,
            List<Stretch> stretches,
            Extras extras) {
        BadSpans marked = BadSpans.among(annotations);
        return new Contents(format, channels, marked.events(), marked.bad(), notices, stretches, extras);
    }

    /** The first bad span that a trial overlaps, or the first cut inside it. */
    public Optional<Event> badSpan(double onset, double duration) {
        for (Event span : bad) {
            double end = span.onset() + (span.duration() > 0 ? span.duration() : 0);
            if (span.onset() < onset + duration - TOUCH_SECONDS && end > onset + TOUCH_SECONDS) {
                return Optional.of(span);
            }
        }
        return Optional.empty();
    }

    /** An event from outside the file, such as a row of a trial table, moved to its samples at {@code rate} Hz. */
    public Event placed(Event event, double rate) {
        return extras.timeline().at(rate).place(event);
    }

    /** The place of each channel, by its name and by any alias. */
    public Map<String, Integer> positions() {
        Map<String, Integer> positions = new HashMap<>();
        for (int c = 0; c < channels.size(); c++) {
            positions.putIfAbsent(channels.get(c).alias(), c);
            positions.put(channels.get(c).name(), c);
        }
        positions.remove("");
        return positions;
    }

    /**
     * The channels to read if nobody chooses: the ECoG if any is marked, else whatever may be an electrode, else the EMG;
     * and of those, the voltages of the usual rate.
     */
    public List<Channel> electrodes() {
        List<Channel> muscles = ofKind(Set.of(Site.Kind.EMG));
        List<Channel> chosen = ofKind(Set.of(Site.Kind.ECOG));
        if (chosen.isEmpty()) {
            chosen = ofKind(Set.of(Site.Kind.NEURAL, Site.Kind.UNKNOWN));
            // Beside more EMG, a few columns that are not known to be voltages are a counter or a button.
            if (muscles.size() > chosen.size() && chosen.stream().noneMatch(Contents::isVoltage)) {
                chosen = muscles;
            }
        }
        return usualVoltages(chosen.isEmpty() ? channels : chosen);
    }

    /** The channels that are named or typed as EMG; if there are none, the {@link #electrodes}. */
    public List<Channel> muscles() {
        List<Channel> muscles = channels.stream()
                .filter(channel ->
                        channel.site().kind() == Site.Kind.EMG || channel.name().matches("(?i).*emg.*"))
                .toList();
        return muscles.isEmpty() ? electrodes() : usualVoltages(muscles);
    }

    private static List<Channel> usualVoltages(List<Channel> channels) {
        List<Channel> voltages = preferring(channels, Contents::isVoltage);
        double usual = typical(voltages).rate();
        return preferring(voltages, channel -> Double.compare(channel.rate(), usual) == 0);
    }

    private List<Channel> ofKind(Set<Site.Kind> kinds) {
        return channels.stream()
                .filter(channel -> kinds.contains(channel.site().kind()))
                .toList();
    }

    private static boolean isVoltage(Channel channel) {
        return channel.unit().equals("V") || channel.site().kind() == Site.Kind.NEURAL;
    }

    private static List<Channel> preferring(List<Channel> channels, Predicate<Channel> better) {
        return channels.stream().anyMatch(better)
                ? channels.stream().filter(better).toList()
                : channels;
    }

    /** The first channel of the rate that most channels have; of the fastest if rates tie. */
    public Channel typical() {
        return typical(channels);
    }

    private static Channel typical(List<Channel> channels) {
        Map<Double, Long> counts =
                channels.stream().collect(Collectors.groupingBy(Channel::rate, Collectors.counting()));
        return channels.stream()
                .max(Comparator.comparingLong((Channel channel) -> counts.getOrDefault(channel.rate(), 0L))
                        .thenComparingDouble(Channel::rate))
                .orElseThrow();
    }
}
