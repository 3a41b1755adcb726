package org.neuroengine.speech.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.wav.Wav;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.audio.MelFormat;
import org.neuroengine.signal.internal.audio.MelScale;
import org.neuroengine.speech.internal.Workbench;

class MicrophoneTest extends Workbench {
    private static final int RATE = 8000;
    private static final IntUnaryOperator VOICE = t -> (int) (8000 * Math.sin(0.3 * t));
    private static final IntUnaryOperator DITHER = t -> t % 3 - 1;

    /** Two trials, in the first and the last second of 16-bit audio. */
    private List<Trial> withAudio(int seconds, IntUnaryOperator... channels) {
        int width = channels.length;
        ByteBuffer wav = ByteBuffer.wrap(Wav.encode(new float[seconds * RATE * width], RATE))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putShort(22, (short) width)
                .putShort(32, (short) (2 * width));
        for (int i = 0; i < seconds * RATE * width; i++) {
            wav.putShort(44 + 2 * i, (short) channels[i % width].applyAsInt(i / width));
        }
        WholeFile.write(folder.resolve("a.wav"), out -> out.write(wav.array()));
        npy("a.npy", 100 * seconds, 1, (t, c) -> t);
        String rows = "a.npy,a.wav,0,1\na.npy,a.wav," + (seconds - 1) + ",1\n";
        return trials(text("trials.csv", "recording,audio,onset,duration\n" + rows), 100);
    }

    private float secondSample(IntUnaryOperator... channels) {
        try (Microphone microphone =
                new Microphone(withAudio(2, channels).get(0).source(), context)) {
            return microphone.read(1, 1)[0] * 32_768;
        }
    }

    @Test
    void theLiveChannelIsTakenAndNamed() {
        int voice = VOICE.applyAsInt(1);
        assertThat(secondSample(VOICE)).isEqualTo(voice);
        assertThat(notices).noneMatch(notice -> notice.contains("microphone"));
        assertThat(secondSample(t -> 0, VOICE)).isEqualTo(voice);
        assertThat(secondSample(t -> 20_000, VOICE)).isEqualTo(voice);
        assertThat(secondSample(t -> t % 61 - 30, DITHER, VOICE)).isEqualTo(voice);
        assertThat(secondSample(t -> VOICE.applyAsInt(t) / 2, VOICE)).isEqualTo(voice / 2);
        assertThat(notices)
                .filteredOn(notice -> notice.contains("microphone"))
                .extracting(notice -> notice.substring(0, 32))
                .containsExactly(
                        "Using channel 2 of the audio's 2",
                        "Using channel 3 of the audio's 3",
                        "Using channel 1 of the audio's 2");
    }

    @Test
    void theSoundKeepsStepWithARecordingThatDroppedSamples() {
        withAudio(3, VOICE);
        StringBuilder rows = new StringBuilder("time,a\n");
        for (int t = 0; t < 250; t++) {
            rows.append((t < 100 ? t : t + 50) / 100.0).append(",1\n");
        }
        text("dropped.csv", rows.toString());
        Source source = trials(text("trials.csv", "recording,audio\ndropped.csv,a.wav\n"), 100)
                .get(0)
                .source();
        try (Microphone microphone = new Microphone(source, context)) {
            assertThat(microphone.length()).isEqualTo(5L * RATE / 2);
            float[] sound = microphone.read(0, 2 * RATE);
            assertThat(sound[RATE / 2 + 3] * 32_768).isEqualTo(VOICE.applyAsInt(RATE / 2 + 3));
            assertThat(sound[3 * RATE / 2 + 3] * 32_768).isEqualTo(VOICE.applyAsInt(2 * RATE + 3));
        }
    }

    @Test
    void silenceIsRefused() {
        assertThatThrownBy(() -> secondSample(t -> 0)).hasMessageContainingAll("a.wav", "silent");
        assertThatThrownBy(() -> secondSample(DITHER, t -> 77)).hasMessageContaining("silent");
    }

    @Test
    void oneShortSoundIsFoundAndASilentTrialIsNamed() {
        List<Trial> trials = withAudio(100, t -> 0, t -> t > 3000 && t < 4000 ? VOICE.applyAsInt(t) : 0);
        try (Microphone microphone = new Microphone(trials.get(0).source(), context)) {
            trials.forEach(microphone::require);
        }
        assertThat(notices)
                .filteredOn(notice -> notice.contains("silent throughout"))
                .singleElement()
                .asString()
                .contains("line 3");
    }

    @Test
    void pastTheEndTheSpectrogramIsThatOfSilence() {
        try (Microphone microphone = new Microphone(withAudio(2, VOICE).get(0).source(), context)) {
            Signal mels = MelFormat.of(MelScale.of(20, RATE), 25).analyse(microphone);
            assertThat(mels.read(49, 1)).doesNotContain(-10);
            assertThat(mels.read(51, 25)).containsOnly(-10);
        }
    }
}
