package org.neuroengine.formats.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * One signal of a recording.
 *
 * @param unit {@code V} for every voltage; empty where the file does not say
 * @param rate in Hz; NaN where the file does not say
 * @param alias another name that it answers to, since a model may know it by that; or empty
 */
public record Channel(String name, String unit, double rate, long samples, Site site, String alias) {
    public Channel(String name, String unit, double rate, long samples, Site site) {
        this(name, unit, rate, samples, site, "");
    }

    /** Of the kind that its name suggests. */
    public Channel(String name, String unit, double rate, long samples) {
        this(name, unit, rate, samples, Site.of(ChannelNames.kind(name)));
    }

    /** Channels named ch1, ch2 and so on. */
    public static List<Channel> numbered(int count, double rate, long samples) {
        List<Channel> channels = new ArrayList<>();
        for (int c = 0; c < count; c++) {
            channels.add(new Channel(numberedName(c), "", rate, samples, Site.UNKNOWN));
        }
        return List.copyOf(channels);
    }

    public static String numberedName(int index) {
        return "ch" + (index + 1);
    }

    /** It still answers to its old name. */
    public Channel renamed(String label) {
        return new Channel(label, unit, rate, samples, site, name);
    }

    /** Names nameless channels by position, and marks a name's second use with #2. */
    static List<Channel> distinct(List<Channel> channels) {
        Set<String> used = new HashSet<>();
        List<Channel> distinct = new ArrayList<>();
        for (Channel channel : channels) {
            String base = channel.name.isBlank() ? numberedName(distinct.size()) : channel.name;
            String name = base;
            for (int use = 2; !used.add(name); use++) {
                name = base + "#" + use;
            }
            distinct.add(new Channel(name, channel.unit, channel.rate, channel.samples, channel.site, channel.alias));
        }
        return List.copyOf(distinct);
    }
}
