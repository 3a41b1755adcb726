package org.neuroengine.signal.internal.audio;

import io.github.givimad.libfvadjni.VoiceActivityDetector;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.stream.IntStream;
import org.neuroengine.signal.internal.Resampled;
import org.neuroengine.signal.internal.Samples;

/** WebRTC's decision for each 30 ms of audio on whether someone speaks, in its strictest mode and unsmoothed. */
public final class VoiceActivity {
    private static final int RATE = 16_000;
    private static final int FRAME = 480;
    private static final boolean LOADED = load();

    private VoiceActivity() {}

    private static boolean load() {
        try {
            VoiceActivityDetector.loadLibrary();
            return true;
        } catch (IOException | RuntimeException | LinkageError e) {
            return false;
        }
    }

    /** The detector is native code, which needs a known platform and a temporary folder that can run it. */
    public static boolean isAvailable() {
        return LOADED;
    }

    public static boolean[] of(Samples audio) {
        return detect(Samples.of(Resampled.to(RATE, audio)).values());
    }

    /** The native library keeps its detectors in one unguarded map, and aborts the process if threads meet there. */
    private static synchronized boolean[] detect(float[] samples) {
        boolean[] speaking = new boolean[samples.length / FRAME];
        try (VoiceActivityDetector detector = VoiceActivityDetector.newInstance()) {
            detector.setMode(VoiceActivityDetector.Mode.VERY_AGGRESSIVE);
            detector.setSampleRate(VoiceActivityDetector.SampleRate.fromValue(RATE));
            for (int t = 0; t < speaking.length; t++) {
                short[] frame = new short[FRAME];
                for (int i = 0; i < FRAME; i++) {
                    frame[i] = (short) Math.max(-32768, Math.min(32767, Math.round(samples[t * FRAME + i] * 32768)));
                }
                speaking[t] = detector.process(frame);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return speaking;
    }

    /** The share of the frames that both have on which they agree. */
    public static double match(boolean[] a, boolean[] b) {
        return IntStream.range(0, Math.min(a.length, b.length))
                .map(i -> a[i] == b[i] ? 1 : 0)
                .average()
                .orElse(0);
    }
}
