package org.neuroengine.speech.internal.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.recipe.Recipe;

class ShuffleTest {
    @Test
    void aBatchComesFromFewDaysAndAnEpochStillMeetsEveryExampleOnce() {
        List<Input> examples = IntStream.range(0, 700)
                .mapToObj(i -> new Input(FloatBuffer.allocate(1), 1, 0, i % 10, null))
                .toList();
        Recipe.Training settings = Recipes.load("card-gru").training();
        List<Input> order = Shuffle.of(examples, settings, 1);
        assertThat(order).containsExactlyInAnyOrderElementsOf(examples).isNotEqualTo(Shuffle.of(examples, settings, 2));
        for (int from = 0; from < 640; from += 64) {
            assertThat(order.subList(from, from + 64).stream().map(Input::day).distinct())
                    .hasSizeBetween(2, 4);
        }
    }
}
