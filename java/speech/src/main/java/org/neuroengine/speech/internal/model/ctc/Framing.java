package org.neuroengine.speech.internal.model.ctc;

import java.util.stream.IntStream;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.speech.internal.recipe.ModelSettings;

/**
 * How samples of features become the network's frames. All sizes count samples.
 *
 * @param patch what one frame is made of
 * @param deviation of the Gaussian that smooths the samples first, or 0
 */
record Framing(int stride, int patch, double deviation) {
    /** For features at a rate in Hz. */
    static Framing of(CtcSettings settings, double rate) {
        int stride = ModelSettings.stride(rate, settings.frameRate());
        int patch = Math.max(stride, (int) Math.round(settings.patchSeconds() * rate));
        return new Framing(stride, patch, settings.smoothingSeconds() * rate);
    }

    /** How far the smoothing looks to either side: two deviations. */
    int margin() {
        return (int) Math.round(2 * deviation);
    }

    /** Samples that do not fill a last patch are dropped. */
    int frames(int samples) {
        return samples < patch ? 0 : (samples - patch) / stride + 1;
    }

    /** The fewest samples that give so many frames, and at least one. */
    int samplesFor(int frames) {
        return patch + Math.max(0, frames - 1) * stride;
    }

    Sequences smoothed(Sequences samples) {
        return margin() == 0 ? samples : samples.smoothed(deviation, margin());
    }

    /** [samples, channels] to [frames, patch · channels]. */
    Sequences patches(Sequences samples) {
        int[] lengths = samples.lengths();
        int[] counts = IntStream.of(lengths).map(this::frames).toArray();
        int[] rows = new int[IntStream.of(counts).sum() * patch];
        int next = 0;
        int start = 0;
        for (int sequence = 0; sequence < lengths.length; sequence++) {
            for (int i = 0; i < counts[sequence] * patch; i++) {
                rows[next++] = start + i / patch * stride + i % patch;
            }
            start += lengths[sequence];
        }
        boolean inPlace = patch == stride && rows.length == start;
        Tensor picked = inPlace ? samples.frames() : samples.frames().gather(rows);
        return new Sequences(picked.reshape(rows.length / patch, patch * samples.width()), counts);
    }
}
