package org.neuroengine.engine.internal.backend;

/** How much of each kind of noise an {@link Assembly} adds. The public {@code Noise} describes them. */
public record NoiseLevels(double white, double offset, double channelDropout, int timeMasks, double maskShare) {
    public boolean isNone() {
        return white == 0 && offset == 0 && channelDropout == 0 && timeMasks == 0;
    }
}
