package org.neuroengine.signal.internal;

import java.util.function.IntConsumer;

/** A causal step and its state. How its input is cut into chunks changes no output. */
@FunctionalInterface
public interface Online {
    /** Takes the next frames [any, channels], which it may overwrite, and gives the output frames that they complete. */
    float[] push(float[] frames);

    /** Replaces each sample that is no number with its channel's last good one. */
    static Online holding(int channels, IntConsumer found) {
        float[] last = new float[channels];
        return frames -> {
            for (int at = 0; at < frames.length; at += channels) {
                for (int c = 0; c < channels; c++) {
                    if (Float.isFinite(frames[at + c])) {
                        last[c] = frames[at + c];
                    } else {
                        frames[at + c] = last[c];
                        found.accept(c);
                    }
                }
            }
            return frames;
        };
    }
}
