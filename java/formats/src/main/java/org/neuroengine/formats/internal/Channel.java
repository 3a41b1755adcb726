package org.neuroengine.formats.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One signal of a recording.
 *
 * @param unit {@code V} for every voltage; empty where the file does not say
 * @param rate in Hz; NaN where the file does not say
 */
public record Channel(String name, String unit, double rate, long samples, Site site) {
    public Channel(String name, String unit, double rate, long samples) {
        this(name, unit, rate, samples, Site.UNKNOWN);
    }
    /** Channels named ch1, ch2 and so on. */
    public static List<Channel> numbered(int count, double rate, long samples) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> new Channel("ch" + i, "", rate, samples))
                .toList();
    }

    /** Names nameless channels by position, and marks a name's second use with #2. */
    static List<Channel> distinct(List<Channel> channels) {
        Set<String> used = new HashSet<>();
        List<Channel> distinct = new ArrayList<>();
        for (Channel channel : channels) {
            String base = channel.name.isBlank() ? "ch" + (distinct.size() + 1) : channel.name;
            String name = base;
            for (int use = 2; !used.add(name); use++) {
                name = base + "#" + use;
            }
            distinct.add(new Channel(name, channel.unit, channel.rate, channel.samples, channel.site));
        }
        return List.copyOf(distinct);
    }
}
