package org.neuroengine.speech.internal.pipeline;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.neuroengine.signal.internal.Mended;
import org.neuroengine.signal.internal.Online;
import org.neuroengine.signal.internal.Settled;
import org.neuroengine.signal.internal.Signal;

/** Mends the samples of one recording that would spoil others, and says so once for each channel. */
final class Faults {
    private final String name;
    private final List<String> channels;
    private final Consumer<String> notices;
    private final BitSet reported = new BitSet();

    Faults(String name, List<String> channels, Consumer<String> notices) {
        this.name = name;
        this.channels = channels;
        this.notices = notices;
    }

    /** A causal pipeline cannot know the value after a gap. */
    Signal withoutGaps(Signal raw, boolean causal) {
        if (causal) {
            return Mended.holding(raw, gap -> held(gap.channel()));
        }
        double rate = raw.rate();
        return new Mended(raw, gap -> bridged(gap, rate));
    }

    Online withoutGaps() {
        return Online.holding(channels.size(), this::held);
    }

    Signal settled(Signal signal) {
        return new Settled(signal, channel -> jumped());
    }

    Online settled() {
        return Settled.online(channels.size(), channel -> jumped());
    }

    private void held(int channel) {
        gap(channel, "in places. Its last value is held there.");
    }

    private void bridged(Mended.Gap gap, double rate) {
        String template = "from %.3f to %.3f s. Such gaps are bridged with a line.";
        gap(gap.channel(), String.format(Locale.ROOT, template, gap.from() / rate, gap.to() / rate));
    }

    private void gap(int channel, String rest) {
        if (!reported.get(channel)) {
            reported.set(channel);
            notices.accept(name + ": " + channels.get(channel) + " has no numbers " + rest);
        }
    }

    /** A recorder that does this does it in every file, so no file is named. */
    private void jumped() {
        notices.accept(
                "Some channels start at zero and jump to an offset. The samples before the jump take the value after it.");
    }
}
