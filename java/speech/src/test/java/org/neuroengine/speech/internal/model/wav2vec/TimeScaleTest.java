package org.neuroengine.speech.internal.model.wav2vec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.model.wav2vec.TimeScale.Window;

class TimeScaleTest {
    private static Wav2VecSettings settings(String key, int value) {
        return (Wav2VecSettings)
                Recipes.load("wav2vec").with(Map.of(key, "" + value)).model();
    }

    @Test
    void thePapersRateAndStoredModelsHaveThePapersLayers() {
        for (TimeScale time :
                List.of(TimeScale.of(settings("revision", 2), 3052), TimeScale.of(settings("revision", 1), 500))) {
            assertThat(time.encoder()).containsExactly(new Window(8, 5), new Window(4, 3), new Window(2, 2));
            assertThat(time.aggregator()).containsExactly(2, 3, 4);
            assertThat(time.lags()).containsExactly(2, 3, 4, 5, 6, 7, 8, 9);
            assertThat(time.field()).isEqualTo(38);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void everyRateKeepsThePapersTimesToWithinAFrame(int layers) {
        Wav2VecSettings settings = settings("encoder_layers", layers);
        for (double rate = 50; rate < 50_000; rate *= 1.03) {
            TimeScale time = TimeScale.of(settings, rate);
            double frame = 1000 * time.stride() / rate;
            List<Integer> lags = time.lags();
            assertThat(frame).as("at %s Hz", rate).isBetween(6.5, Math.max(13.2, 1000 / rate + 1e-9));
            assertThat(1000 * time.samples(time.lead() + 1) / rate).isCloseTo(71.4, within(0.51 * frame));
            assertThat(frame * lags.get(0)).as("at %s Hz", rate).isCloseTo(19.7, within(0.6 * frame));
            assertThat(frame * lags.get(lags.size() - 1)).isCloseTo(88.5, within(0.51 * frame));
            assertThat(lags.get(0) * time.stride()).isGreaterThanOrEqualTo(time.field());
            assertThat(lags).isSorted().doesNotHaveDuplicates();
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {5, 50, 100, 610.35, 3052})
    void negativesAreDistinctFramesOfTheSegmentThatShareNoSampleWithTheContext(double rate) {
        Wav2VecSettings settings = settings("negatives", 10);
        TimeScale time = TimeScale.of(settings, rate);
        Negatives negatives = new Negatives(settings, time);
        int[] lengths = {negatives.leastFrames(), 60};
        int[] candidates = negatives.candidates(lengths, 1, 0);
        int predictions = 0;
        for (int row = 0; row < candidates.length / 11; row++) {
            int[] own = Arrays.copyOfRange(candidates, 11 * row, 11 * row + 11);
            int context = row / time.lags().size();
            if (own[0] < 0) {
                continue;
            }
            predictions++;
            assertThat(own)
                    .doesNotHaveDuplicates()
                    .startsWith(context + time.lags().get(row % time.lags().size()));
            for (int frame : own) {
                boolean before = frame * time.stride() + time.field() <= (context - time.lead()) * time.stride();
                boolean after = frame * time.stride() >= context * time.stride() + time.field();
                assertThat(before || after).isTrue();
                assertThat(frame < lengths[0]).isEqualTo(context < lengths[0]);
            }
        }
        assertThat(predictions).isEqualTo(time.predictions(lengths[0]) + time.predictions(lengths[1]));
    }
}
