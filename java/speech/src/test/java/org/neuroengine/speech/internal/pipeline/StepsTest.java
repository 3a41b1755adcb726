package org.neuroengine.speech.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.engine.Seeds;
import org.neuroengine.signal.internal.Online;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.support.settings.Documents;

/** Branches, and what an amplifier's offset does to a short trial. */
class StepsTest extends Workbench {
    private static final double RATE = 1000;
    private static final int SAMPLES = 800;

    /** In whole counts, so that adding an offset rounds nothing. The first two samples are alike. */
    private static double noise(int t, int c) {
        return Math.rint(20 * new Random(Seeds.derive(Math.max(1, t), c)).nextGaussian());
    }

    private Pipeline fit(Path file, String setting) {
        return PipelineFit.fit(recipe("lstm", setting).pipeline(), new Split(trials(file, RATE), List.of()), context);
    }

    private float[] through(Pipeline pipeline, Path file) {
        return Samples.of(pipeline.features(trials(file, RATE).get(0).source(), List.of(), context))
                .values();
    }

    private float[] features(Path file, String setting) {
        return through(fit(file, setting), file);
    }

    private Path jumping() {
        return npy("jump.npy", SAMPLES, 3, (t, c) -> t == 0 ? 0 : noise(t, c) + 30_000 * (c - 1.5));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name=emg",
                "name=makin",
                "name=yuan",
                "name=berezutskaya",
                "name=causal",
                "steps=[{step: high-pass, hz: 0.5}]",
                "steps=[{step: band-pass, low: 2, high: 100}]"
            })
    void neitherAnOffsetNorAZeroBeforeItRings(String setting) {
        float[] plain = features(npy("plain.npy", SAMPLES, 3, StepsTest::noise), setting);
        Path offset = npy("offset.npy", SAMPLES, 3, (t, c) -> noise(t, c) + 30_000 * (c - 1.5));
        assertThat(features(offset, setting)).containsExactly(plain, within(0.02f));
        assertThat(notices).noneMatch(notice -> notice.contains("start at zero"));
        assertThat(features(jumping(), setting)).containsExactly(plain, within(0.02f));
        assertThat(notices).anyMatch(notice -> notice.contains("start at zero"));
    }

    @Test
    void aStreamMendsItsStartAsAFileDoes() {
        Path file = jumping();
        Pipeline pipeline = fit(file, "name=causal");
        float[] expected = through(pipeline, file);
        float[] samples = values(file);
        Online stream = pipeline.online(RATE, context);
        FloatBuffer streamed = FloatBuffer.allocate(expected.length);
        for (int at = 0; at < samples.length; at += 15) {
            streamed.put(stream.push(Arrays.copyOfRange(samples, at, at + 15)));
        }
        assertThat(streamed.array()).isEqualTo(expected);
    }

    @Test
    void aPipelineStoredWithoutTheMendingGoesOnWithout() {
        Path file = jumping();
        String stored = Documents.json(fit(file, "name=yuan"));
        assertThat(stored).contains(",\"settles\":true");
        through(Documents.parse(file, stored.replace(",\"settles\":true", ""), Pipeline.class), file);
        assertThat(notices).noneMatch(notice -> notice.contains("start at zero"));
    }

    @Test
    void countsThatStartAtZeroAreLeftAlone() {
        Path counts = npy("counts.npy", 100, 1, (t, c) -> t < 3 ? 0 : 1);
        assertThat(features(counts, "name=as-is")).isEqualTo(values(counts));
    }

    @Test
    void logBlocksTakesTheLogarithmOfOneMoreBeforeTheZScore() {
        // Their logarithms are 0, 1, 2 and -1, with a mean of 0.5 and a variance of 1.25.
        double[] levels = {0, Math.E - 1, Math.E * Math.E - 1, 1 - Math.E};
        Path counts = npy("counts.npy", 20_000, 1, (t, c) -> levels[t % 4]);
        float unit = (float) (1 / Math.sqrt(5));
        assertThat(Arrays.copyOf(features(counts, "name=log-blocks"), 4))
                .containsExactly(new float[] {-unit, unit, 3 * unit, -3 * unit}, within(1e-4f));
    }

    @Test
    void branchesGiveWhatEachGivesAloneAndSurviveStoring() {
        Path file = npy("a.npy", SAMPLES, 2, StepsTest::noise);
        String fast = "[{step: envelope, low: 70, high: 150}, {step: resample, hz: 200}, {step: log}]";
        String slow = "[{step: band-pass, low: 1, high: 17}, {step: resample, hz: 200}]";
        Pipeline both = fit(file, "steps=[{step: branches, of: [" + fast + ", " + slow + "]}]");
        assertThat(both.origins()).extracting(origin -> origin.get(0)).containsExactly("ch1", "ch2", "ch1", "ch2");
        float[] joined = through(Documents.parse(file, Documents.json(both), Pipeline.class), file);
        float[] first = features(file, "steps=" + fast);
        float[] second = features(file, "steps=" + slow);
        assertThat(joined).hasSize(2 * first.length);
        for (int t = 0; t < first.length / 2; t++) {
            assertThat(Arrays.copyOfRange(joined, 4 * t, 4 * t + 4))
                    .containsExactly(first[2 * t], first[2 * t + 1], second[2 * t], second[2 * t + 1]);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{step: branches, of: [[], [{step: resample, hz: 100}]]}    | branches end at 1000, 100 Hz",
                "{step: branches, of: [[{step: log}]]}                      | two or more lists",
                "{step: branches, of: [[], [{step: z-score, by: block}]]}   | outside any branch",
                "{step: branches, of: [[], []]}, {step: reference, to: average} | would mix their features",
                "{step: band-pass, low: 30, high: 20}                       | high must be above low",
                "{step: band-pass, low: 30, high: 500}                      | Lower the band-pass step's high",
                "{step: high-pass, hz: 0.01}                                | resamples to 131 Hz or less"
            })
    void stepsThatCannotWorkAreRefused(String steps, String message) {
        Path file = npy("a.npy", SAMPLES, 2, StepsTest::noise);
        assertThatThrownBy(() -> fit(file, "steps=[" + steps + "]")).hasMessageContaining(message);
    }
}
