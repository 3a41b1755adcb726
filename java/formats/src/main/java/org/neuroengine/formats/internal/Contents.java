package org.neuroengine.formats.internal;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What a recording says about itself. It holds nothing about the patient.
 *
 * @param notices what the reader had to assume or leave out
 * @param stretches at least one
 */
public record Contents(
        String format,
        List<Channel> channels,
        List<Event> events,
        List<String> notices,
        List<Stretch> stretches,
        Extras extras) {
    /**
     * What only some formats have.
     *
     * @param files the others that its samples come from
     * @param mainsHz 0 if unknown
     * @param audio the series in the same file that holds the microphone, or empty
     * @param origin the time of the first sample on a clock that the file's series share
     */
    public record Extras(List<Path> files, double mainsHz, List<Event> phonemes, String audio, double origin) {
        public static final Extras NONE = new Extras(List.of(), 0, List.of(), "", 0);
    }

    public Contents {
        channels = Channel.distinct(channels);
        notices = List.copyOf(notices);
    }

    public static Contents of(String format, List<Channel> channels, List<String> notices) {
        return new Contents(format, channels, List.of(), notices, List.of(Stretch.FIRST), Extras.NONE);
    }

    /** The first channel of the rate that most channels have; of the fastest if rates tie. */
    public Channel typical() {
        Map<Double, Long> counts =
                channels.stream().collect(Collectors.groupingBy(Channel::rate, Collectors.counting()));
        return channels.stream()
                .max(Comparator.comparingLong((Channel channel) -> counts.getOrDefault(channel.rate(), 0L))
                        .thenComparingDouble(Channel::rate))
                .orElseThrow();
    }
}
