package org.neuroengine.speech.internal.pipeline;

import java.util.List;
import java.util.regex.Pattern;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * The ways in which the first release chose channels. It knew fewer labels of channels that are no electrodes, and took
 * bad marks from the first training file alone. A checkpoint of it holds only a digest of its channels, which tells the
 * way that was taken.
 */
public enum FormerChannels {
    /** By the kinds that the channels have now. */
    BY_KIND,
    /** An EDF, BrainVision or Blackrock file without a table of channels. */
    BY_LABEL,
    /** A file whose labels were not looked at, or whose table gives every channel the same type. */
    ALL,
    /** The same, where the channels were known by their numbers. */
    NUMBERED;

    private static final Pattern NO_ELECTRODE = Pattern.compile(
            "(?i)(status|trig(ger)?s?|sti|events?|mkr|ecg|ekg|eog|emg|resp|sao2|spo2|pulse|ainp|mic|audio)([^a-z].*)?");

    /** For one subject's training trials. */
    public Electrodes choose(PipelineSettings settings, List<Trial> trials, Context context) {
        Source first = trials.get(0).source();
        try (Recording recording = first.open()) {
            Contents contents = recording.contents();
            List<Channel> channels =
                    contents.channels().stream().map(this::asThen).toList();
            Contents then = Contents.of(contents.format(), channels, List.of());
            return new ChannelChoice(settings, then, first.file(), context).electrodes(trials, List.of());
        }
    }

    private Channel asThen(Channel channel) {
        if (this == BY_KIND) {
            return channel;
        }
        if (this == NUMBERED && !channel.alias().isEmpty()) {
            return new Channel(channel.alias(), channel.unit(), channel.rate(), channel.samples(), Site.UNKNOWN);
        }
        boolean other = this == BY_LABEL && NO_ELECTRODE.matcher(channel.name()).matches();
        Site now = channel.site();
        Site then = new Site(
                other ? Site.Kind.OTHER : Site.Kind.UNKNOWN, now.fault(), now.position(), now.region(), now.group());
        return new Channel(channel.name(), channel.unit(), channel.rate(), channel.samples(), then);
    }
}
