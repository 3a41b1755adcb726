package org.neuroengine.speech.internal.model.audio;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.neuroengine.formats.internal.wav.Wav;
import org.neuroengine.signal.internal.Correlation;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.signal.internal.audio.MelScale;
import org.neuroengine.signal.internal.audio.Stoi;
import org.neuroengine.signal.internal.audio.VoiceActivity;

/** A normalised spectrogram with its audio, in the forms that the measures read. */
public record Sound(float[] frames, float[] audio, double[] prepared, boolean[] voiced) {
    public static Sound of(float[] frames, float[] audio) {
        return new Sound(
                frames,
                audio,
                Stoi.prepare(audio, MelScale.RATE),
                VoiceActivity.isAvailable() ? VoiceActivity.of(new Samples(MelScale.RATE, 1, audio)) : new boolean[0]);
    }

    /** Its start, for at most so long. */
    public Sound limitedTo(double seconds) {
        double share = seconds * MelScale.RATE / audio.length;
        return share >= 1
                ? this
                : of(Arrays.copyOf(frames, (int) (share * frames.length)), Arrays.copyOf(audio, (int)
                        (share * audio.length)));
    }

    public static double pearson(float[] a, float[] b) {
        return Correlation.pearson(
                IntStream.range(0, a.length).mapToDouble(i -> a[i]).toArray(),
                IntStream.range(0, b.length).mapToDouble(i -> b[i]).toArray());
    }

    public byte[] wav() {
        return Wav.encode(audio, MelScale.RATE);
    }
}
