package org.neuroengine.speech.internal.model.hmm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.neuroengine.speech.internal.Workbench;

class HmmTest extends Workbench {
    @Test
    void viterbiTakesTheBestPathAndMaySkipTheOuterPauses() {
        float[] scores = {-9, -1, -9, -9, -2, -4, -9, -7, -3};
        assertThat(HmmModel.viterbi(new int[] {0, 1, 2, 0}, new double[] {0.5, 0.8, 0.5}, scores))
                .isCloseTo(-6 + Math.log(0.8 * 0.2), within(1e-9));
    }

    @Test
    void itPicksTheRightSentences() {
        assertThat(train("run", recipe("hmm", "components=40"), participant("a", 1, "8x8", 6), context)
                        .readMetrics()
                        .test()
                        .get("wer"))
                .isZero();
    }
}
