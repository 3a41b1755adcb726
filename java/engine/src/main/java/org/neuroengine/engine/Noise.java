package org.neuroengine.engine;

import org.neuroengine.engine.internal.backend.NoiseLevels;

/**
 * What augments a sequence on its way into a batch. It is a function of the sequence's seed and each value's place, so
 * it is the same on every device and however a batch is split.
 *
 * @param white the standard deviation of noise that is added to each value
 * @param offset that of a constant which is added to each channel
 * @param channelDropout the chance that a channel is zeroed; the others are scaled up to keep the mean
 * @param timeMasks how many runs of frames are zeroed
 * @param maskShare the longest that such a run is, as a share of its sequence
 */
public record Noise(double white, double offset, double channelDropout, int timeMasks, double maskShare) {
    public static final Noise NONE = new Noise(0, 0, 0, 0, 0);

    public Noise {
        Rule.require(
                white >= 0 && offset >= 0 && Double.isFinite(white + offset) && timeMasks >= 0,
                "noise: sizes must be finite and not negative, got %s, %s and %d",
                white,
                offset,
                timeMasks);
        Rule.require(
                channelDropout >= 0 && channelDropout < 1 && maskShare >= 0 && maskShare <= 1,
                "noise: the dropout must be from 0 to below 1 and the share from 0 to 1, got %s and %s",
                channelDropout,
                maskShare);
    }

    /** Whether it leaves every value as it is. */
    public boolean isNone() {
        return levels().isNone();
    }

    NoiseLevels levels() {
        return new NoiseLevels(white, offset, channelDropout, timeMasks, maskShare);
    }
}
