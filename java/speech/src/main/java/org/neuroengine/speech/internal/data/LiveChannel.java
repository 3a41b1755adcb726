package org.neuroengine.speech.internal.data;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Moments;

/** Finds the channel of an audio file that the microphone was plugged into. */
public final class LiveChannel {
    private static final int PROBES = 128;
    private static final int PROBE_SAMPLES = 2048;

    /** A channel under this share of the loudest one's level, 20 dB down, holds only an open input's noise or crosstalk. */
    private static final double FAINT = 0.1;

    /** Of 16-bit audio. Silence that was saved with dither spans a few of these. */
    private static final double STEP = 0x1p-15;

    private static final int DITHER_STEPS = 4;

    private LiveChannel() {}

    /** The first that is not far fainter than another. A file of silence is refused. */
    public static int of(Recording recording, Path file, Consumer<String> notices) {
        List<Channel> channels = recording.contents().channels();
        long length = channels.get(0).samples();
        int[] alike = IntStream.range(0, channels.size())
                .filter(c -> channels.get(c).samples() == length)
                .toArray();
        double[] levels = levels(recording, alike, length, Math.max(PROBE_SAMPLES, length / PROBES));
        if (max(levels) == 0) {
            levels = levels(recording, alike, length, PROBE_SAMPLES);
        }
        if (max(levels) == 0) {
            throw new BadInputException(
                    "%s: its audio is silent from start to end. Give the microphone's recording in its place, or leave it out.",
                    file);
        }
        int live = 0;
        while (levels[live] < FAINT * max(levels)) {
            live++;
        }
        String taken =
                "Using channel " + (alike[live] + 1) + " of the audio's " + channels.size() + " as the microphone";
        if (live > 0) {
            notices.accept(taken + ", since channel 1 is silent or far fainter.");
        } else if (alike.length > 1) {
            notices.accept(taken + ". To use another, save it as a mono file.");
        }
        return alike[live];
    }

    /** Each channel's deviation in the loudest of the probes that start every {@code step} samples; 0 for silence. */
    private static double[] levels(Recording recording, int[] channels, long length, long step) {
        double[] levels = new double[channels.length];
        for (long from = 0; from < length; from += step) {
            float[] probe = recording.read(channels, from, (int) Math.min(PROBE_SAMPLES, length - from));
            double[] deviations = new Moments(channels.length).add(probe).deviations();
            for (int c = 0; c < levels.length; c++) {
                if (deviations[c] > levels[c] && !isSilent(probe, c, channels.length)) {
                    levels[c] = deviations[c];
                }
            }
            if (levels.length == 1 && levels[0] > 0) {
                break; // there is nothing to compare it with
            }
        }
        return levels;
    }

    /** Whether one channel of some frames holds a constant, or only dither about one. */
    static boolean isSilent(float[] frames, int channel, int width) {
        double lowest = Double.POSITIVE_INFINITY;
        double highest = Double.NEGATIVE_INFINITY;
        boolean inSteps = true;
        for (int i = channel; i < frames.length; i += width) {
            if (Float.isFinite(frames[i])) {
                lowest = Math.min(lowest, frames[i]);
                highest = Math.max(highest, frames[i]);
                inSteps &= frames[i] / STEP == Math.rint(frames[i] / STEP);
            }
        }
        return highest - lowest <= (inSteps ? DITHER_STEPS * STEP : 0);
    }

    private static double max(double[] values) {
        return Arrays.stream(values).max().orElse(0);
    }
}
