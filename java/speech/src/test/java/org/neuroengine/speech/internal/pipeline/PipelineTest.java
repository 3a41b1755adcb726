package org.neuroengine.speech.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.neuroengine.engine.Seeds;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Split;

class PipelineTest extends Workbench {
    private final Random random = new Random(1);

    private Pipeline fit(Path recording, double rate, String... settings) {
        Split split = new Split(DataSet.read(List.of(recording), rate, context), List.of());
        return PipelineFit.fit(recipe("lstm", settings).pipeline(), split, context);
    }

    @Test
    void pairsStayInsideTheGridInMakinsOrder() {
        assertThat(new Grid(16, 16).pairs()).hasSize(480);
        assertThat(new Grid(8, 16).pairs()).hasSize(232);
        assertThat(new Grid(2, 3).pairs())
                .extracting(Arrays::toString)
                .containsExactly("[5, 2]", "[5, 4]", "[2, 1]", "[4, 1]", "[4, 3]", "[1, 0]", "[3, 0]");
    }

    @Test
    void badChannelsGoWithTheirPairs() {
        Path file = npy("a.npy", 4000, 12, (t, c) -> switch (c) {
            case 0 -> 5;
            case 3 -> 50 * random.nextGaussian();
            case 8 -> Double.NaN;
            default -> new Random(Seeds.derive(t, Math.min(c, 10))).nextGaussian();
        });
        Pipeline pipeline = fit(file, 1000, "grid=3x4");
        assertThat(notices)
                .anyMatch(
                        notice -> notice.contains("ch1 (flat), ch4 (noisy), ch9 (not numbers), ch12 (a copy of ch11)"));
        assertThat(pipeline.width()).isEqualTo(17 - 8);
        assertThat(fit(file, 1000, "keep=ch4", "exclude=2-3").electrodes().excluded())
                .containsExactly("ch1", "ch2", "ch3", "ch9", "ch12");
    }

    @Test
    void whatCannotWorkIsRefused() {
        Path file = npy("a.npy", 500, 4, (t, c) -> random.nextGaussian());
        assertThatThrownBy(() -> fit(file, 250)).hasMessageContaining("at 250 Hz it cannot hold the band");
        assertThatThrownBy(() -> fit(file, 1000, "grid=3x3")).hasMessageContaining("9 electrodes, and there are 4");
        assertThatThrownBy(() -> fit(file, 1000, "channels=ch9")).hasMessageContaining("no channel ch9");
    }

    @Test
    void channelsAreMatchedByName() {
        Pipeline pipeline = fit(text("a.csv", "a,b\n1,10\n3,30\n"), 100, "name=none");
        Function<String, List<FloatBuffer>> features =
                csv -> pipeline.features(DataSet.read(List.of(text("b.csv", csv)), 100.0, context), List.of(), context);
        assertThat(features.apply("b,x,a\n10,0,4\n")).containsExactly(FloatBuffer.wrap(new float[] {2, -1}));
        assertThatThrownBy(() -> features.apply("a,x\n1,2\n")).hasMessageContaining("lacks the channels b");
    }
}
