package org.neuroengine.signal.internal.audio;

import org.neuroengine.signal.internal.Buffered;
import org.neuroengine.signal.internal.Resampled;
import org.neuroengine.signal.internal.Signal;

/** A kind of log-mel spectrogram of audio at {@link MelScale#RATE}: its bands, its frames a second and its window's samples. */
public record MelFormat(MelScale scale, double rate, int window) {
    /** What both vocoders read. */
    public static final MelFormat VOCODER = new MelFormat(new MelScale(80, 7600), MelScale.RATE / 256.0, 1024);

    /** Berezutskaya's windows: as long as the hop, and at least 525 samples. */
    public static MelFormat of(MelScale scale, double rate) {
        return new MelFormat(scale, rate, (int) Math.max(525, Math.round(MelScale.RATE / rate)));
    }

    /** Of audio at any rate. */
    public Signal analyse(Signal audio) {
        return new LogMel(new Buffered(Resampled.to(MelScale.RATE, audio), 1 << 14, 1 << 16), scale, window, rate);
    }

    /** Interpolates frames [time, bands] to {@code count} frames of another kind. Bands above this kind's top are quiet. */
    public float[] convert(float[] frames, MelFormat to, int count) {
        int bands = scale.bands();
        int last = frames.length / bands - 1;
        double gain =
                0.5 * Math.log10((double) to.window / window); // a band's magnitude grows with the root of the window
        float[] converted = new float[count * to.scale.bands()];
        for (int i = 0; i < converted.length; i++) {
            double time = Math.min(last, Math.floorDiv(i, to.scale.bands()) * rate / to.rate);
            double position = scale.position(to.scale.centre(i % to.scale.bands()));
            double band = Math.max(0, Math.min(bands - 1, position));
            double value = gain - Math.min(3, Math.max(0, position - bands));
            for (int t = (int) time; t <= Math.ceil(time); t++) {
                for (int b = (int) band; b <= Math.ceil(band); b++) {
                    value += (1 - Math.abs(time - t)) * (1 - Math.abs(band - b)) * frames[t * bands + b];
                }
            }
            converted[i] = (float) value;
        }
        return converted;
    }
}
