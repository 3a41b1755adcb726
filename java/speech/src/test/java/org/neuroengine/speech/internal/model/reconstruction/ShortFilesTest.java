package org.neuroengine.speech.internal.model.reconstruction;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.neuroengine.formats.internal.wav.Wav;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.run.Request;
import org.neuroengine.speech.internal.run.Run;
import org.neuroengine.speech.internal.support.store.RunFolder;

class ShortFilesTest extends Workbench {
    private static final int RATE = 8000;

    private static double loudness(int file, double seconds) {
        return 1.5 * Math.sin(12 * seconds + file);
    }

    /** The feature is the sound's loudness, and each file ends before the second that a trial is scored over. */
    @Test
    void whatLiesPastAFilesEndIsNotScored() {
        Random random = new Random(1);
        StringBuilder table = new StringBuilder("recording,audio,block,rate\n");
        for (int i = 0; i < 8; i++) {
            int file = i;
            float[] audio = new float[RATE * 6 / 10];
            for (int t = 0; t < audio.length; t++) {
                audio[t] = (float) (0.02 * Math.exp(loudness(file, (double) t / RATE)) * random.nextGaussian());
            }
            Wav.write(folder.resolve(i + ".wav"), audio, RATE);
            npy(i + ".npy", 15, 1, (t, c) -> loudness(file, t / 25.0));
            table.append(i + ".npy," + i + ".wav," + (1 + i / 6) + ",25\n");
        }
        Request request =
                new Request(recipe("linear", "name=none", "mels=8"), List.of(text("trials.csv", table.toString())));
        try (Run run = new Run(new RunFolder(folder.resolve("run")), request, false)) {
            assertThat(run.train(context).metrics().test())
                    .extractingByKeys("pearson", Yardstick.MEASURE)
                    .allMatch(pearson -> pearson > 0.8);
        }
    }
}
