package org.neuroengine.speech.internal.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Tensor;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.work.Audience;
import org.neuroengine.speech.internal.support.work.Context;

class AverageTest extends Workbench {
    private static final List<Input> BATCH = List.of(new Input(FloatBuffer.wrap(new float[] {1}), 1));

    /** Its loss is its weight, which starts at 5, so each of Adam's steps lowers that by the rate. */
    private record Falling(Parameters parameters) implements Network<Input> {
        Falling {
            parameters.create("w", Init.constant(5));
        }

        @Override
        public Map<String, Tensor> losses(Batch<Input> batch) {
            Tensor weight = parameters.named().get("w");
            return Map.of(LOSS, weight.multiply(1), WORD_LOSS, weight.multiply(0.5));
        }
    }

    private static Recipe slow() {
        return recipe("quick", "learning_rate=1", "average_decay=0.9", "clip_norm=0", "epochs=2");
    }

    private static float average(Learner<Input, Falling> learner) {
        return learner.averaged().parameters().save().get("w").values()[0];
    }

    @Test
    void theAverageHoldsNothingOfTheFirstWeights() {
        try (Learner<Input, Falling> learner = new Learner<>(Falling::new, slow(), context)) {
            learner.step(BATCH, List.of());
            assertThat(average(learner)).isCloseTo(4, within(1e-5f));
            learner.step(BATCH, List.of());
            assertThat(average(learner)).isCloseTo((0.9f * 4 + 3) / 1.9f, within(1e-5f));
        }
    }

    @Test
    void theFirstWeightsAreTakenOutOfAnOldCheckpoint() {
        try (Learner<Input, Falling> old = new Learner<>(Falling::new, slow(), context);
                Learner<Input, Falling> resumed = new Learner<>(Falling::new, slow(), context)) {
            old.step(BATCH, List.of());
            old.step(BATCH, List.of());
            Map<String, HostTensor> state = old.save();
            state.get("average.w").values()[0] = 0.9f * (0.9f * 5 + 0.1f * 4) + 0.1f * 3;
            resumed.load(state, old.counts(), true);
            assertThat(average(resumed)).isCloseTo(average(old), within(1e-5f));
        }
    }

    @Test
    void theProgressLineShowsTheLossOnWords() {
        List<String> shown = new ArrayList<>();
        Context watched = new Context(device, new Audience() {
            @Override
            public void progress(String task, long done, long total, String status) {
                shown.add(status);
            }
        });
        try (Learner<Input, Falling> learner = new Learner<>(Falling::new, slow(), watched)) {
            Course<Input, Falling> course = new Course<>(BATCH, network -> Map.of());
            new Trainer<>(learner, course, slow(), folder.resolve("checkpoint"), "", watched).train();
        }
        assertThat(shown).containsExactly("epoch 1/2, word loss 2.500", "epoch 2/2, word loss 2.000");
    }
}
