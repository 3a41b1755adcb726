package org.neuroengine.signal.internal.audio;

import java.util.Arrays;
import org.neuroengine.signal.internal.Signal;

/** The log-mel spectrogram of one channel, as Parallel WaveGAN defines it: log₁₀ of the bands' magnitudes, with frame 0 centred on sample 0. Frames past the end are silence. */
public final class LogMel implements Signal {
    static final double FLOOR = -10;
    private final Signal audio;
    private final double rate;
    private final Stft stft;
    private final double[][] filters;

    /** {@code size} counts the samples of a window, and {@code rate} the frames in a second. */
    public LogMel(Signal audio, MelScale scale, int size, double rate) {
        this.audio = audio;
        this.rate = rate;
        stft = new Stft(size, size);
        filters = scale.filters(audio.rate(), size);
    }

    @Override
    public double rate() {
        return rate;
    }

    @Override
    public long length() {
        return (long) (audio.length() * rate / audio.rate() + 1e-9) + 1;
    }

    @Override
    public int channels() {
        return filters.length;
    }

    @Override
    public float[] read(long from, int count) {
        float[] values = new float[count * filters.length];
        double[] magnitudes = new double[filters[0].length];
        Arrays.fill(values, (float) FLOOR);
        for (int t = 0; t < Math.min(count, length() - from); t++) {
            double[] spectrum = stft.at(audio, Math.round((from + t) * audio.rate() / rate));
            Arrays.setAll(magnitudes, k -> Stft.magnitude(spectrum, k));
            for (int band = 0; band < filters.length; band++) {
                double sum = 0;
                for (int k = 0; k < magnitudes.length; k++) {
                    sum += filters[band][k] * magnitudes[k];
                }
                values[t * filters.length + band] = (float) Math.max(FLOOR, Math.log10(sum));
            }
        }
        return values;
    }
}
